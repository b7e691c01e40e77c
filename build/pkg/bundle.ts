// Bundles the Node build, kernel and worker included, into one script. It also leaves its parts apart,
// for code-cache.ts.

import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { namesInShortRuns, writeOutput } from "../project.ts";
import { READ_PIECE, type SplitProgram, split } from "./on-demand.ts";

function bundle(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    // V8 sets a field by assignment far sooner than it defines one, where a class has many subclasses.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}

const whole = bundle("src/node.ts");
const worker = bundle("src/host/node/jobs/worker.ts");
const kernel = readFileSync("dist/kernel/kernel.wasm", "base64");

function script({ code, pieces }: SplitProgram): string {
  return `"use strict";
const readKernel = () => Buffer.from("${kernel}", "base64");
const readWorker = () => ${JSON.stringify(worker)};
const readPieces = () => ${JSON.stringify(pieces)};
${READ_PIECE}
${code}`;
}

/** It runs a copy of the program that has every piece taken out, and that names each as it loads it. */
function piecesOfShortRuns(): Set<string> {
  const path = "dist/parts/traced.cjs";
  const trace = 'require("node:fs").writeSync(3, name + " ");';
  writeOutput(
    path,
    script(split(whole, () => false)).replace(/^function readPiece.*/m, `$&${trace}`),
  );
  return namesInShortRuns(process.execPath, [path]);
}

const needed = piecesOfShortRuns();
const program = split(whole, (name) => needed.has(name));
writeOutput(
  "dist/parts/program.js",
  `(function (require, readKernel, readWorker, readPieces) {"use strict";${READ_PIECE}${program.code}})`,
);
writeOutput("dist/parts/pieces", program.pieces);
writeOutput("dist/parts/worker.js", worker);
writeOutput("dist/count.cjs", `#!/usr/bin/env node\n${script(program)}`, 0o755);
// npm's shims on Windows hide the name they were started under, so each name has a script.
for (const name of ["lc", "nlc"]) {
  writeOutput(`dist/${name}.cjs`, '#!/usr/bin/env node\nrequire("./count.cjs");\n', 0o755);
}

// Bundles the Node build, kernel and worker included, into one script. It also leaves those two parts apart,
// for code-cache.ts.

import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { writeOutput } from "../project.ts";

function bundle(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}

const program = bundle("src/node.ts");
const worker = bundle("src/host/node/jobs/worker.ts");
const kernel = readFileSync("dist/kernel/kernel.wasm", "base64");
const parts = `const readKernel = () => Buffer.from("${kernel}", "base64"), readWorker = () => ${JSON.stringify(worker)};`;
writeOutput("dist/parts/program.js", `(function (require, readKernel, readWorker) {${program}})`);
writeOutput("dist/parts/worker.js", worker);
writeOutput("dist/count.cjs", `#!/usr/bin/env node\n"use strict";${parts}\n${program}`, 0o755);
// npm's shims on Windows hide the name they were started under, so each name has a script.
for (const name of ["lc", "nlc"]) {
  writeOutput(`dist/${name}.cjs`, '#!/usr/bin/env node\nrequire("./count.cjs");\n', 0o755);
}

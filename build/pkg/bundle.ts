// Bundles the Node build, kernel and worker included, into one script.

import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { writeOutput } from "../project.ts";

function bundle(entry: string, constants: Record<string, string>): string {
  const define = Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]);
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    define: Object.fromEntries(define),
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}

const program = bundle("src/node.ts", {
  KERNEL_BASE64: readFileSync("dist/kernel/kernel.wasm", "base64"),
  WORKER_SOURCE: bundle("src/host/node/jobs/worker.ts", {}),
});
writeOutput("dist/count.cjs", `#!/usr/bin/env node\n${program}`, 0o755);
// npm's shims on Windows hide the name they were started under, so each name has a script.
for (const name of ["lc", "nlc"]) {
  writeOutput(`dist/${name}.cjs`, '#!/usr/bin/env node\nrequire("./count.cjs");\n', 0o755);
}

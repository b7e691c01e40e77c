// Bundles the startup harness into one file that needs no checkout: node build/release/harness.ts OUTPUT

import { chmodSync } from "node:fs";
import { buildSync } from "esbuild";

const [outfile = ""] = process.argv.slice(2);
buildSync({
  entryPoints: ["test/bench/startup.ts"],
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  banner: { js: "#!/usr/bin/env node" },
  outfile,
});
chmodSync(outfile, 0o755);

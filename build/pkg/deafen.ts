// Node acts on these variables before any script runs, and has no switch to ignore them. Each can
// stop the program, add to its output or make it write files, so the executable has them renamed.

import { readFileSync, writeFileSync } from "node:fs";

const VARIABLES = [
  "NODE_CHANNEL_FD",
  "NODE_COMPILE_CACHE",
  "NODE_DEBUG",
  "NODE_EXTRA_CA_CERTS",
  "NODE_REPL_EXTERNAL_MODULE",
  "NODE_USE_ENV_PROXY",
  "NODE_V8_COVERAGE",
  "OPENSSL_CONF",
];

export function deafen(executable: string): void {
  const binary = readFileSync(executable);
  for (const name of VARIABLES) {
    // Node embeds some of its own scripts as UTF-16.
    for (const encoding of ["latin1", "utf16le"] as const) {
      const wanted = Buffer.from(name, encoding);
      for (let at = binary.indexOf(wanted); at >= 0; at = binary.indexOf(wanted, at + 1)) {
        binary.write("_", at, encoding);
      }
    }
  }
  writeFileSync(executable, binary);
}

// Hands package.json's version, the only one there is, to the program.

import { VERSION, writeOutput } from "./project.ts";

writeOutput("dist/generated/version.ts", `export const VERSION = ${JSON.stringify(VERSION)};\n`);

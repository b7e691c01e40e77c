// Packs a released executable with its man page, completions and notices:
// node build/release/archive.ts dist/release/count-TARGET

import { cpSync, rmSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { run, VERSION, writeOutput } from "../project.ts";
import { notices } from "./notices.ts";

const STAGE = resolve("dist/stage");

const [executable = ""] = process.argv.slice(2);
const isWindows = executable.endsWith(".exe");
const name = basename(executable, ".exe").replace("count-", `count-${VERSION}-`);
const folder = `${STAGE}/${name}`;
const archive = resolve(dirname(executable), name + (isWindows ? ".zip" : ".tar.gz"));

rmSync(archive, { force: true });
cpSync("dist/share", folder, { recursive: true });
cpSync(executable, `${folder}/count${isWindows ? ".exe" : ""}`);
writeOutput(`${folder}/NOTICES.txt`, notices(name));

process.chdir(STAGE);
if (isWindows) run("zip", ["-qr", archive, name]);
else run("tar", ["-czf", archive, name]);
rmSync(folder, { recursive: true });

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { CLANG } from "../../build/native/clang.ts";
import { scratchDirectory } from "./scratch.ts";

/** Compiles test/support/NAME.c with the system's C library, and returns the result's path. */
export function compiled(name, ...flags) {
  const output = join(scratchDirectory(), name);
  execFileSync(CLANG, ["-O1", ...flags, `test/support/${name}.c`, "-o", output]);
  return output;
}

// Small C programs that show the least a task can cost on this machine.

import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MUSL = `/usr/lib/${process.arch === "arm64" ? "aarch64" : "x86_64"}-linux-musl`;

/** The quickest way to link comes first: static glibc takes twice as long to start as musl. */
const WAYS_TO_LINK = [
  [
    "-static",
    "-nostdlib",
    ...["crt1.o", "crti.o", "libc.a", "crtn.o"].map((name) => `${MUSL}/${name}`),
  ],
  ["-static"],
  [],
];

const EMPTY_PROGRAM = "int main(void) { return 0; }\n";

/** Returns the executable's path, or undefined if no C compiler is at hand. */
export function compileFloor(
  source: string,
  path: string,
  waysToLink = WAYS_TO_LINK,
): string | undefined {
  const executable = process.platform === "win32" ? `${path}.exe` : path;
  writeFileSync(`${path}.c`, source);
  for (const flags of waysToLink) {
    for (const compiler of ["cc", "clang", "clang-19"]) {
      const { status } = spawnSync(compiler, ["-O2", `${path}.c`, ...flags, "-o", executable]);
      if (status === 0 && existsSync(executable)) return executable;
    }
  }
  return undefined;
}

export function emptyProgram(directory: string): string | undefined {
  return compileFloor(EMPTY_PROGRAM, join(directory, "empty"));
}

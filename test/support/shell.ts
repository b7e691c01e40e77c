// Runs shell scripts against the real executables.

import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchDirectory } from "./scratch.ts";

export const FIXTURES = {
  short: "red green\nblue\n",
  long: "the quick brown fox\n".repeat(600),
  empty: "",
  mixed: "façade über\n中文\u3000🙂\n",
  "tree/b.txt": "b b\n",
  "tree/A.md": "a\na\n",
  "tree/b/inner.txt": "i j k\n",
};

/** Runs `script` in bash among the fixtures, with the build on PATH under all its names. */
export function shell(build, script, { files = {}, env = {} } = {}) {
  const bin = scratchDirectory();
  for (const name of ["count", "wc", "lc", "nlc"]) {
    symlinkSync(resolve(`dist/${build}/count`), join(bin, name));
  }
  const { stdout, stderr, status } = spawnSync("bash", ["-c", script], {
    cwd: scratchDirectory({ ...FIXTURES, ...files }),
    env: {
      PATH: `${bin}:/usr/bin:/bin`,
      LC_ALL: "C.UTF-8",
      ASAN_OPTIONS: "detect_leaks=0",
      ...env,
    },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    timeout: Number(process.env.SCRIPT_TIMEOUT ?? 100_000),
    maxBuffer: 2 ** 28,
  });
  return { stdout, stderr, status };
}

/** "sanitized" is the native build under ASan and UBSan. */
export function forEachBuild(define, builds = ["pkg", "native", "sanitized"]) {
  describe.each(builds)("%s", (build) => define(build));
}

/** Each case is a script, then its exact standard output, standard error and status. */
export function testScripts(build, cases) {
  test.each(cases)("%s", (script, stdout, stderr = "", status = 0) => {
    expect(shell(build, script)).toEqual({ stdout, stderr, status });
  });
}

/** The files of a `--json` run, without their names. */
export function jsonCounts(result) {
  expect(result).toMatchObject({ stderr: "", status: 0 });
  return JSON.parse(result.stdout).files.map(({ name: _name, ...counts }) => counts);
}

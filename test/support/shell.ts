// Runs shell scripts against the real executables.

import { spawnSync } from "node:child_process";
import { copyFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { describe, expect, onTestFailed, TestRunner, test } from "vitest";
import { PLAIN_GIT } from "./machine.ts";
import { scratchDirectory } from "./scratch.ts";
import { appliesTo, kindOf, pathOf, RELEASED, systemOf } from "./systems.ts";
import { THROUGH_PIPES, WINE, wineEnvironment } from "./wine.ts";

export const FIXTURES = {
  short: "red green\nblue\n",
  long: "the quick brown fox\n".repeat(600),
  empty: "",
  mixed: "façade über\n中文\u3000🙂\n",
  "tree/b.txt": "b b\n",
  "tree/A.md": "a\na\n",
  "tree/b/inner.txt": "i j k\n",
};

const NAMES = ["count", "wc", "lc", "nlc"];

/** A directory that holds the build under all its names. */
function binaries(build) {
  const bin = scratchDirectory();
  const system = systemOf(build);
  for (const name of NAMES) {
    const path = join(bin, system === "wine" || system === "windows" ? `${name}.exe` : name);
    (system === "windows" ? copyFileSync : symlinkSync)(resolve(pathOf(build)), path);
    if (system === "wine") {
      writeFileSync(join(bin, name), `#!/bin/sh\nexec ${WINE} ${path} "$@"\n`, { mode: 0o755 });
    }
  }
  return bin;
}

function environment(build) {
  // Elsewhere the GNU tools are wherever they were installed.
  const tools = process.platform === "linux" ? "/usr/bin:/bin" : process.env.PATH;
  const own = {
    wine: wineEnvironment(),
    // Git's bash would otherwise rewrite arguments that look like paths.
    windows: { SystemRoot: process.env.SystemRoot, MSYS2_ARG_CONV_EXCL: "*" },
  };
  const bin = binaries(build);
  // git looks there for the user's own ignore file.
  const git = { ...PLAIN_GIT, XDG_CONFIG_HOME: bin };
  return {
    PATH: bin + delimiter + tools,
    ...git,
    LC_ALL: "C.UTF-8",
    ASAN_OPTIONS: "detect_leaks=0",
    ...own[systemOf(build)],
  };
}

/** Runs `script` in bash among the fixtures, or skips the test if the system cannot. */
export function shell(build, script, { files = {}, env = {} } = {}) {
  if (!appliesTo(build, script)) TestRunner.getCurrentTest().context.skip();
  if (appliesTo("native-win-x64", script) && /(^|\s)"?\$(OLD)?PWD\//.test(script)) {
    throw new Error(
      "On Windows, $PWD starts /c/, which no program there understands; use a relative path",
    );
  }
  const cwd = scratchDirectory({ ...FIXTURES, ...files });
  // In a file, since Windows would mangle it as an argument.
  const path = join(scratchDirectory({ script }), "script");
  const isWine = systemOf(build) === "wine";
  const args = isWine ? ["-c", THROUGH_PIPES, "-", "bash", path] : [path];
  const { stdout, stderr, status, signal } = spawnSync("bash", args, {
    cwd,
    env: { ...environment(build), ...env },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    timeout: Number(process.env.SCRIPT_TIMEOUT ?? 100_000),
    maxBuffer: 2 ** 28,
  });
  // A test may look at standard output alone.
  onTestFailed(() =>
    console.error(`The script ended with ${signal ?? status}, and said:\n${stderr}`),
  );
  return { stdout, stderr, status };
}

/** "sanitized" is the native build under ASan and UBSan. */
export function forEachBuild(define, kinds = ["pkg", "native", "sanitized"]) {
  const builds = RELEASED?.filter((build) => kinds.includes(kindOf(build))) ?? kinds;
  if (builds.length > 0) describe.each(builds)("%s", (build) => define(build));
  else test.skip("is not for these files");
}

/** Where the tests are of what the system's own part of the C layer does. */
export const WITH_MACOS = ["pkg", "native", "sanitized", "macos-on-linux"];

/** Each case is a script, then its exact standard output, standard error and status. */
export function testScripts(build, cases) {
  test.each(cases)("%s", (script, stdout, stderr = "", status = 0) => {
    expect(shell(build, script)).toEqual({ stdout, stderr, status });
  });
}

/** The same, with each case under the name of the behaviour that it guards. */
export function testBehaviours(build, cases) {
  test.each(Object.entries(cases))("%s", (_name, [script, stdout, stderr = "", status = 0]) => {
    expect(shell(build, script)).toEqual({ stdout, stderr, status });
  });
}

/** The files of a `--json` run, without their names. */
export function jsonCounts(result) {
  expect(result).toMatchObject({ stderr: "", status: 0 });
  return JSON.parse(result.stdout).files.map(({ name: _name, ...counts }) => counts);
}

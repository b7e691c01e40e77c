// Runs shell scripts against the real executables.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { copyFileSync, globSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFailed, onTestFinished, TestRunner, test } from "vitest";
import { PLAIN_GIT } from "./machine.ts";
import { once } from "./once.ts";
import { lastingDirectory, scratchDirectory } from "./scratch.ts";
import { kindOf, meetsNeeds, pathOf, RELEASED, systemOf } from "./systems.ts";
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

const TIMEOUT = Number(process.env.SCRIPT_TIMEOUT ?? 100_000);

const NAMES = ["count", "wc", "lc", "nlc"];

/**
 * Waits until all that was written to standard output, which is a pipe, has been read. It lets a test
 * choose where the reads of its input end. Only Linux can be asked; elsewhere it just pauses.
 */
const AWAIT_READER = `#!/bin/sh
exec perl -e 'my $unread = pack "i", 0; my $FIONREAD = 0x541B;
  do { select undef, undef, undef, $^O eq "linux" ? .005 : .1 }
    while $^O eq "linux" && ioctl(STDOUT, $FIONREAD, $unread) && unpack "i", $unread;
  select undef, undef, undef, .005'
`;

/** A directory that holds the build under all its names, and `await-reader`. */
function binaries(build) {
  const bin = lastingDirectory();
  writeFileSync(join(bin, "await-reader"), AWAIT_READER, { mode: 0o755 });
  const system = systemOf(build);
  for (const name of NAMES) {
    const path = join(bin, system === "wine" || system === "windows" ? `${name}.exe` : name);
    (system === "windows" ? copyFileSync : symlinkSync)(resolve(pathOf(build)), path);
    if (system === "wine") {
      writeFileSync(join(bin, name), `#!/bin/sh\nexec "${WINE}" ${path} "$@"\n`, { mode: 0o755 });
    }
  }
  return bin;
}

const environment = once((build) => {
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
    ...own[systemOf(build)],
  };
});

/**
 * For inputs that are slow to make. `make` gives files, or a script that writes them beside the
 * fixtures. It runs once for all the builds; a script whose `inputs` these are must not change them.
 */
export function madeOnce(make) {
  return once(() => {
    const made = typeof make === "string" ? {} : make();
    const cwd = lastingDirectory({ ...FIXTURES, ...made });
    if (typeof make === "string") execFileSync("bash", ["-ec", make], { cwd });
    return cwd;
  });
}

/** How to start bash on a script. It skips the test on a system that lacks one of `needs`, which systems.ts lists. */
function launch(build, script, { files = {}, inputs, env = {}, needs = [] }) {
  if (!meetsNeeds(build, needs)) TestRunner.getCurrentTest().context.skip();
  if (meetsNeeds("native-win-x64", needs) && /(^|\s)"?\$(OLD)?PWD\//.test(script)) {
    throw new Error(
      "On Windows, $PWD starts /c/, which no program there understands; use a relative path",
    );
  }
  const cwd = inputs?.() ?? scratchDirectory({ ...FIXTURES, ...files });
  // In a file, since Windows would mangle it as an argument.
  const own = scratchDirectory({ script });
  const path = join(own, "script");
  const args = systemOf(build) === "wine" ? ["-c", THROUGH_PIPES, "-", "bash", path] : [path];
  // A script may send standard error anywhere, so the sanitizers report a crash in a file.
  const logged = `log_path=${own}/crash:handle_abort=1:handle_sigill=1:detect_leaks=0`;
  const all = { ...environment(build), ASAN_OPTIONS: logged, UBSAN_OPTIONS: logged, ...env };
  const crashes = () => globSync(`${own}/crash.*`).map((log) => readFileSync(log, "utf8"));
  return { args, options: { cwd, env: all, stdio: ["ignore", "pipe", "pipe"] }, crashes };
}

/**
 * Runs `script` in bash among the fixtures. It throws if the script did not run to its end, or the sanitized
 * build crashed in it, since a test that looks only at some of the output could pass on that.
 */
export function shell(build, script, settings = {}) {
  const { args, options, crashes } = launch(build, script, settings);
  const { stdout, stderr, status, signal, error } = spawnSync("bash", args, {
    ...options,
    encoding: "utf8",
    timeout: settings.timeout ?? TIMEOUT,
    maxBuffer: 2 ** 28,
  });
  if (error !== undefined || signal !== null || stderr.includes(": command not found")) {
    throw new Error(
      `The script did not run whole (${error?.code ?? signal ?? status}):\n${stderr}`,
    );
  }
  if (crashes().length > 0) throw new Error(`count crashed:\n${crashes().join("")}`);
  // A test may look at standard output alone.
  onTestFailed(() => console.error(`The script ended with ${status}, and said:\n${stderr}`));
  return { stdout, stderr, status };
}

/**
 * For what must happen sooner or later. The script has more work than it could finish within a test, and is
 * ended once `isSeen` holds of the whole lines of its standard output. Those are returned.
 */
export async function watch(build, script, settings, isSeen) {
  const { args, options } = launch(build, script, settings);
  const child = spawn("bash", args, { ...options, detached: true });
  const end = () => spawnSync("kill", ["-KILL", "--", `-${child.pid}`]);
  onTestFinished(end);
  const said = text(child.stderr);
  let output = "";
  for await (const piece of child.stdout.setEncoding("utf8")) {
    output += piece;
    const lines = output.slice(0, output.lastIndexOf("\n") + 1);
    if (!isSeen(lines)) continue;
    end();
    return lines;
  }
  throw new Error(`The script ended first, and said:\n${await said}${output.slice(-2000)}`);
}

export const RELEASED_PKG = "pkg, if it is a released file";

/** "sanitized" is the native build under ASan and UBSan. */
export function forEachBuild(define, kinds = ["pkg", "native", "sanitized"]) {
  const suits = (build) => kinds.includes(kindOf(build)) || kinds.includes(RELEASED_PKG);
  const builds = RELEASED?.filter(suits) ?? kinds.filter((kind) => kind !== RELEASED_PKG);
  if (builds.length > 0) describe.each(builds)("%s", (build) => define(build));
  else test.skip("is not for these files");
}

/**
 * Where the tests are of code that both builds share, such as options, globs and notes, and reach
 * nothing of Node's host that other tests do not. The pkg build is slow to start, so it runs these
 * only as a released file.
 */
export const SAME_IN_PKG = ["native", "sanitized", RELEASED_PKG];

/** Where the inputs are so large that the slower native builds would only repeat the quick one. */
export const AS_RELEASED = ["pkg", "native"];

/**
 * The -j values to compare. One thread of the pkg build runs the kernel that test/kernel has tested,
 * and each of its workers is slow to start, so it gets only the value that starts them all.
 */
export function threadCounts(build, counts) {
  return kindOf(build) === "pkg" ? counts.slice(-1) : counts;
}

/** Where the tests are of what the system's own part of the C layer does. */
export const WITH_MACOS = ["pkg", "native", "sanitized", "macos-on-linux"];

/** Marks a case with what it needs of the system: `needs("Unix", ["mkfifo p; …", "3\n"])`. */
export function needs(...namesThenCase) {
  return Object.assign([], namesThenCase.at(-1), { needs: namesThenCase.slice(0, -1) });
}

/** Marks a case to run among `inputs` that `madeOnce` gave. */
export function among(inputs, each) {
  return Object.assign([], each, { inputs });
}

function testCase(build, name, each) {
  const [script, stdout, stderr = "", status = 0] = each;
  test(name, () => {
    expect(shell(build, script, { needs: each.needs, inputs: each.inputs })).toEqual({
      stdout,
      stderr,
      status,
    });
  });
}

/** Each case is a script, then its exact standard output, standard error and status. */
export function testScripts(build, cases) {
  for (const each of cases) testCase(build, each[0], each);
}

/** The same, with each case under the name of the behaviour that it guards. */
export function testBehaviours(build, cases) {
  for (const [name, each] of Object.entries(cases)) testCase(build, name, each);
}

/** The files of a `--json` run, without their names. */
export function jsonCounts(result) {
  expect(result).toMatchObject({ stderr: "", status: 0 });
  return JSON.parse(result.stdout).files.map(({ name: _name, ...counts }) => counts);
}

// Runs the released files, on an x86-64 Linux machine, with no Node on PATH.

import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import * as fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hostileBytes } from "../support/arbitraries.ts";
import { encode, referenceCounts } from "../support/reference.ts";
import { scratchDirectory } from "../support/scratch.ts";
import { FIXTURES, jsonCounts } from "../support/shell.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const released = (name) => resolve(`dist/release/count-${name}`);

const ARM = ["/usr/bin/qemu-aarch64-static", "-L", "/usr/aarch64-linux-gnu"];
const WINE = "/usr/lib/wine/wine64";
const WINE_SERVER = "/usr/lib/wine/wineserver";
const WINE_ENVIRONMENT = {
  WINEPREFIX: mkdtempSync(join(tmpdir(), "count-wine-")),
  WINEDEBUG: "-all",
  // Wine 8 calls itself Windows 7, which Node refuses.
  NODE_SKIP_PLATFORM_CHECK: "1",
};

const COMMANDS = {
  "linux-x64": [released("linux-x64")],
  "linux-arm64": [...ARM, released("linux-arm64")],
  "win-x64": [WINE, released("win-x64.exe")],
  "native-linux-x64": [released("native-linux-x64")],
  "native-linux-arm64": [ARM[0], released("native-linux-arm64")],
};

const HOSTILE = await fc.sample(hostileBytes(), { numRuns: 100 });
const FILES = {
  ...FIXTURES,
  ...Object.fromEntries(HOSTILE.map((bytes, index) => [`hostile/${100 + index}`, bytes])),
  large: Buffer.alloc(6_000_000, "a\t日 é\n"),
  "dos.txt": "one\r\n\x1atwo\r\n",
  "naïve 日.TXT": encode("\ufeffa b\r\n", "utf-16le"),
};

/** Through real pipes: Node's own are sockets, which wine cannot pass on. */
function run(command, args, { input = "empty", env = {}, cwd = scratchDirectory(FILES) } = {}) {
  const script = `set -o pipefail; { /bin/cat ${input} | "$@" 2>&1 >&3 | /bin/cat >&2; } 3>&1 | /bin/cat`;
  const { stdout, stderr, status } = spawnSync(
    "/bin/bash",
    ["-c", script, "-", ...command, ...args],
    {
      cwd,
      env: { PATH: "/nonexistent", LC_ALL: "C.UTF-8", ...WINE_ENVIRONMENT, ...env },
      stdio: ["ignore", "pipe", "pipe"],
      encoding: "utf8",
    },
  );
  return { stdout, stderr, status };
}

const printing = (stdout) => ({ stdout, stderr: "", status: 0 });

beforeAll(() => {
  const options = { env: { ...process.env, ...WINE_ENVIRONMENT }, stdio: "ignore" };
  // Kept running, or wine's services would start again with a test's standard error as theirs.
  execFileSync(WINE_SERVER, ["--persistent"], options);
  execFileSync(WINE, ["wineboot"], options);
}, 300_000);

afterAll(() => {
  spawnSync(WINE_SERVER, ["-k"], { env: WINE_ENVIRONMENT });
  rmSync(WINE_ENVIRONMENT.WINEPREFIX, { recursive: true, maxRetries: 5 });
});

describe.each(Object.entries(COMMANDS))("%s", (_name, command) => {
  test("has the version of package.json", () => {
    expect(run(command, ["--version"])).toEqual(printing(`count ${version}\n`));
  });

  test("counts hostile files as the reference does", () => {
    const counts = jsonCounts(run(command, ["--wc", "-rlwmcL", "--json", "hostile"]));
    expect(counts).toEqual(HOSTILE.map((bytes) => referenceCounts(bytes)));
  });

  test("counts a large file on two threads", () => {
    const cwd = scratchDirectory({ sparse: "" });
    // Long enough for a worker to start under an emulator.
    truncateSync(join(cwd, "sparse"), 2 ** 32);
    const { stdout, stderr } = run(command, ["-j2", "-w", "--debug", "sparse"], {
      cwd,
      input: "/dev/null",
    });
    expect([stdout, stderr]).toEqual(["1 sparse\n", expect.stringMatching(/threads: 2\n$/)]);
  });

  test("counts a large file in ranges, and from a pipe", () => {
    expect(run(command, ["-j2", "-wmL", "large", "-"], { input: "large" })).toEqual(
      printing(
        "2000000 4000000      12 large\n2000000 4000000      12 -\n4000000 8000000      12 total\n",
      ),
    );
  });

  test("leaves CRLF and Ctrl-Z alone, in a file and in a pipe", () => {
    expect(run(command, ["--total=never", "dos.txt", "-"], { input: "dos.txt" })).toEqual(
      printing("      2       2      11 dos.txt\n      2       2      11 -\n"),
    );
  });

  test("reports a missing file and counts the rest, with a hostile environment", () => {
    const env = { NODE_OPTIONS: "--nonsense", NODE_CHANNEL_FD: "x", OPENSSL_CONF: "short" };
    expect(run(command, ["-w", "gone", "naïve 日.TXT"], { env })).toEqual({
      stdout: " 2 naïve 日.TXT\n 2 total\n",
      stderr: expect.stringMatching(/^count[\w-]*: gone: No such file or directory\n$/),
      status: 1,
    });
  });
});

describe("on Windows", () => {
  test.each([
    [["*.txt"], " 2 dos.txt\n 1 naïve 日.TXT\n"],
    [["t?ee\\*\\*.*"], "1 tree\\b\\inner.txt\n"],
    [["--include", "*.md", "tre*"], "2 tree/A.md\n"],
  ])("count expands the wildcards in %j itself", (args, rows) => {
    expect(run(COMMANDS["win-x64"], ["-l", "--total=never", ...args])).toEqual(printing(rows));
  });

  test("a wildcard that matches nothing is a missing file", () => {
    expect(run(COMMANDS["win-x64"], ["*.none"]).stderr).toMatch(
      /: '\*\.none': No such file or directory\n$/,
    );
  });

  test("a copy named NLC.EXE prints one number", () => {
    const cwd = scratchDirectory(FILES);
    copyFileSync(released("win-x64.exe"), join(cwd, "NLC.EXE"));
    expect(run([WINE, "NLC.EXE"], ["long"], { cwd })).toEqual(printing("600\n"));
  });
});

describe("native-linux-x64", () => {
  test.each([
    ["qemu64", "sse2"],
    ["Nehalem", "sse4"],
    ["SandyBridge", "sse4"],
    ["Haswell", "avx2"],
  ])("on a %s processor picks %s and counts right", (processor, kernel) => {
    const command = [
      "/usr/bin/qemu-x86_64-static",
      "-cpu",
      processor,
      released("native-linux-x64"),
    ];
    const { stdout, stderr } = run(command, ["--debug", "--wc", "-rlwmcL", "--json", "hostile"]);
    expect(stderr).toContain(`native ${kernel},`);
    expect(JSON.parse(stdout).files).toMatchObject(HOSTILE.map((bytes) => referenceCounts(bytes)));
  });

  test("runs in a root directory that holds nothing else", () => {
    const cwd = scratchDirectory(FIXTURES);
    copyFileSync(released("native-linux-x64"), join(cwd, "count"));
    const asRoot = process.getuid() === 0 ? [] : ["/usr/bin/unshare", "--map-root-user"];
    expect(run([...asRoot, "/usr/sbin/chroot", cwd, "/count"], ["short"], { cwd })).toEqual(
      printing(" 2  3 15 short\n"),
    );
  });
});

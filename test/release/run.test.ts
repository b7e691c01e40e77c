// Runs the released files, on an x86-64 Linux machine, with no Node on PATH.

import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, truncateSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hostileBytes, runs } from "../support/arbitraries.ts";
import { bgzip } from "../support/deflate.ts";
import { encode, referenceCounts } from "../support/reference.ts";
import { scratchDirectory } from "../support/scratch.ts";
import { FIXTURES, jsonCounts } from "../support/shell.ts";
import { THROUGH_PIPES, WINE, wineEnvironment } from "../support/wine.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const released = (name) => resolve(`dist/release/count-${name}`);

const ARM = ["/usr/bin/qemu-aarch64-static", "-L", "/usr/aarch64-linux-gnu"];

const COMMANDS = {
  "linux-x64": [released("linux-x64")],
  "linux-arm64": [...ARM, released("linux-arm64")],
  "win-x64": [WINE, released("win-x64.exe")],
  "native-win-x64": [WINE, released("native-win-x64.exe")],
  "native-linux-x64": [released("native-linux-x64")],
  "native-linux-arm64": [ARM[0], released("native-linux-arm64")],
};

const HOSTILE = await fc.sample(hostileBytes(), runs(100));
const LARGE = Buffer.alloc(6_000_000, "a\t日 é\n");
const FILES = {
  ...FIXTURES,
  ...Object.fromEntries(HOSTILE.map((bytes, index) => [`hostile/${100 + index}`, bytes])),
  large: LARGE,
  "large.gz": gzipSync(LARGE),
  "large.bgz": bgzip(LARGE, undefined, { level: 0 }),
  "dos.txt": "one\r\n\x1atwo\r\n",
  "naïve 日.TXT": encode("\ufeffa b\r\n", "utf-16le"),
};

function run(command, args, { input = "empty", env = {}, cwd = scratchDirectory(FILES) } = {}) {
  const script = `/bin/cat ${input} | { ${THROUGH_PIPES}; }`;
  const { stdout, stderr, status } = spawnSync(
    "/bin/bash",
    ["-c", script, "-", ...command, ...args],
    {
      cwd,
      env: { PATH: "/nonexistent", LC_ALL: "C.UTF-8", ...wineEnvironment(), ...env },
      stdio: ["ignore", "pipe", "pipe"],
      encoding: "utf8",
    },
  );
  return { stdout, stderr, status };
}

const printing = (stdout) => ({ stdout, stderr: "", status: 0 });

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

  test("unpacks gzip, and bgzip on two threads", () => {
    expect(run(command, ["-j2", "-zw", "--total=only", "large.gz", "large.bgz"])).toEqual(
      printing("4000000\n"),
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

test.each(["win-x64", "native-win-x64"])("a copy of %s named NLC.EXE prints one number", (name) => {
  const cwd = scratchDirectory(FILES);
  copyFileSync(released(`${name}.exe`), join(cwd, "NLC.EXE"));
  expect(run([WINE, "NLC.EXE"], ["long"], { cwd })).toEqual(printing("600\n"));
});

test.each(["neon", "neonplain"])(
  "native-linux-arm64 verifies gzip with the kernel %s",
  (kernel) => {
    const { stdout, stderr } = run(COMMANDS["native-linux-arm64"], ["--debug", "-zw", "large.gz"], {
      env: { COUNT_KERNEL: kernel },
    });
    expect([stdout, stderr]).toEqual([
      "2000000 large.gz\n",
      expect.stringMatching(`^[^\n]*native ${kernel},`),
    ]);
  },
);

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
    expect(run(command, ["-zw", "large.gz"]).stdout).toBe("2000000 large.gz\n");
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

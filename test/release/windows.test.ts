// What the end-to-end suite cannot set up from a shell: consoles, shared files, Windows' own pipes.

import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { CLANG } from "../../build/native/clang.ts";
import { windows } from "../../build/native/toolchains.ts";
import { scratchDirectory } from "../support/scratch.ts";
import { FIXTURES } from "../support/shell.ts";
import { THROUGH_PIPES, WINE, wineEnvironment } from "../support/wine.ts";

function built(name) {
  const path = resolve(`dist/objects/${name}.exe`);
  const { compileFlags, linker } = windows("x64");
  const headers = ["-Isrc/host/native", "-Isrc/host/native/windows", "-Idist/c"];
  execFileSync(CLANG, [
    ...compileFlags,
    ...headers,
    "-c",
    `test/support/${name}.c`,
    "-o",
    `${path}.o`,
  ]);
  execFileSync(linker[0], [...linker.slice(1), `${path}.o`, "-o", path]);
  return path;
}

const HELPER = built("win32");

function run(command, cwd = scratchDirectory({ ...FIXTURES, "é日.txt": "a\n" })) {
  const { stdout, stderr, status } = spawnSync("bash", ["-c", THROUGH_PIPES, "-", ...command], {
    cwd,
    env: { LC_ALL: "C.UTF-8", ...wineEnvironment() },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    timeout: 60_000,
  });
  return { stdout, stderr: stderr.replace(/^count[\w-]*: /, ""), status };
}

const wine = (args, cwd) => run([WINE, ...args], cwd);
const printing = (stdout) => ({ stdout, stderr: "", status: 0 });

test("cloud folders are directories, and junctions and links are not", () => {
  expect(wine([HELPER]).stdout).toBe("df df df df ?? ?? ");
});

test("Ctrl-C at a console is not the end of the input", () => {
  expect(wine([built("interrupted-console")]).stdout).toBe("3 4 0 ");
});

describe.each(["native-win-x64", "win-x64"])("%s", (name) => {
  const path = resolve(`dist/release/count-${name}.exe`);
  const isNative = name.startsWith("native");
  const inScene = (scene, argument, args) => wine([HELPER, scene, argument, `"Z:${path}" ${args}`]);

  test("counts a file that another program is writing", () => {
    expect(inScene("writing", "long", "-l long")).toEqual(printing("600 long\n"));
  });

  test("knows the size of a file that cmd redirects", () => {
    expect(wine(["cmd", "/c", `Z:${path.replaceAll("/", "\\")} < short`])).toEqual(
      printing(" 2  3 15\n"),
    );
  });

  test("copies a large zip to the temporary directory, and leaves nothing there", () => {
    const cwd = scratchDirectory({});
    execFileSync(
      "sh",
      ["-c", "seq 2000000 > s; zip -q0 i.zip s; tar c i.zip | gzip -1 > o.tgz; mkdir t"],
      { cwd },
    );
    const withTemporary = (directory) =>
      wine(
        [
          "cmd",
          "/c",
          `set TMP=${directory}&& set TEMP=${directory}&& Z:${path.replaceAll("/", "\\")} -Al --total=only o.tgz`,
        ],
        cwd,
      );
    expect(withTemporary("t")).toEqual(printing("2000000\n"));
    expect(readdirSync(join(cwd, "t"))).toEqual([]);
    const failed = withTemporary("nowhere");
    expect(failed.stderr).toMatch(
      /Cannot copy the zip to the temporary directory '.*nowhere.?': No such file/,
    );
    expect(failed.status).toBe(1);
  });

  test("says when another program has a file to itself", () => {
    const stderr = "long: Device or resource busy\n";
    expect(inScene("alone", "long", "-l long")).toEqual({ stdout: "", stderr, status: 1 });
  });

  test("ends quietly when its output is a closed pipe", () => {
    expect(inScene("closed-pipe", "-", "long")).toEqual({ stdout: "", stderr: "", status: 141 });
  });

  test("does not take an empty write for the end of a pipe", () => {
    expect(inScene("empty-write", "-", "-l")).toEqual(printing("2\n"));
  });

  /** On a terminal, wine gives a program a console. */
  const onConsole = (typed, args) => {
    const command = `${WINE} ${HELPER} typed "${typed}" "Z:${path} ${args}"`;
    // A FIFO that is also open for writing never ends, so the terminal stays until the command is done.
    const { stdout } = run([
      "bash",
      "-c",
      `mkfifo keys; script -qec '${command}' /dev/null <> keys`,
    ]);
    return stripVTControlCharacters(stdout.replaceAll("\x1b[1C", " "));
  };

  test("shows a Unicode name on a console", () => {
    expect(onConsole("", "-l é日.txt")).toMatch(/1 é日 ?\.txt/);
  });

  test.runIf(isNative)("reads Unicode from a console, up to Ctrl-Z", () => {
    expect(onConsole("é Ж|~|", "--json -wmc")).toContain('"words":2,"chars":5,"bytes":7');
  });

  test.each([false, true])("reads a UNC path (past 260 characters: %s)", (isLong) => {
    const inner = isLong ? Array(20).fill("directory-name") : ["d"];
    const share = scratchDirectory({ [join(...inner, "f")]: "a\nb\n" });
    const server = join(process.env.WINEPREFIX, "dosdevices/unc/server");
    mkdirSync(server, { recursive: true });
    symlinkSync(share, join(server, basename(share)));
    const root = `\\\\server\\${basename(share)}`;
    const operands = [root, [root, ...inner, "f"].join("\\"), [root, ...inner, "*"].join("\\")];
    for (const operand of operands)
      expect(wine([path, "-rl", "--total=only", operand])).toEqual(printing("2\n"));
  });

  test("counts files in a directory that are named like devices", () => {
    const cwd = scratchDirectory({ "d/aux.c": "a\n", "d/nul": "b\n" });
    expect(wine([path, "-l", "--total=only", "d"], cwd)).toEqual(printing("2\n"));
  });

  test("counts files that a wildcard finds, and that are named like devices", () => {
    const cwd = scratchDirectory({ "aux.c": "a\n", "nul.txt": "b\nc\n", nul: "d\n" });
    expect(wine([path, "-l", "--total=only", "*"], cwd)).toEqual(printing("4\n"));
  });

  test.runIf(isNative)("still takes NUL for the device where no file has that name", () => {
    expect(wine([path, "-l", "NUL"])).toEqual(printing("0 NUL\n"));
  });

  test("counts below a directory whose name ends in a dot or a space, not below its twin", () => {
    const cwd = scratchDirectory({
      "t/d/f": "a\n",
      "t/d./f": "a\n".repeat(10),
      "t/d /e./f": "a\n".repeat(100),
    });
    expect(wine([path, "-rl", "--total=only", "t"], cwd)).toEqual(printing("111\n"));
    expect(wine([path, "-rl", "--total=only", "*"], join(cwd, "t"))).toEqual(printing("111\n"));
  });

  test("names a denial", () => {
    const cwd = scratchDirectory(FIXTURES);
    chmodSync(join(cwd, "long"), 0);
    expect(wine([path, "long"], cwd).stderr).toBe("long: Permission denied\n");
  });
});

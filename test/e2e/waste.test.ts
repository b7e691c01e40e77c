// Work that would change no output, and so shows only in the system calls.

import { expect, test } from "vitest";
import { AS_RELEASED, forEachBuild, shell } from "../support/shell.ts";

const SIZE = 3_000_000;
const TEXTS = `mkdir d; for name in a b c; do yes | head -c ${SIZE} > d/$name; done; printf 'x\\0\\n' > d/z`;
const LINES = (3 * SIZE) / 2 + 1;

forEachBuild((build) => {
  /** Runs `command` with `traced` in place of lc. Returns its count, and the calls that strace saw. */
  function trace(calls, setUp, command) {
    const script = `${setUp}; traced="strace -ff -y -s0 -o log -e trace=${calls} lc"; ${command}; cat log.*`;
    const [count, ...log] = shell(build, script, { needs: ["Linux"] }).stdout.split("\n");
    return { count: Number(count), log };
  }

  function bytesRead(command) {
    const { count, log } = trace("read,pread64", TEXTS, command);
    const reads = log.filter((line) => /\/d\/[abc]>/.test(line));
    return [count, reads.reduce((sum, line) => sum + Number(line.split("= ").at(-1)), 0)];
  }

  function listings(setUp, command) {
    const { count, log } = trace("/^open", setUp, command);
    return [count, log.filter((line) => /"[ab]\/?", .*O_DIRECTORY/.test(line)).length];
  }

  test.each(["$traced -qIj1 d d/a d/z", "find d | xargs $traced -qIj1"])(
    "a file that is named after its directory is read once: %s",
    (command) => {
      expect(bytesRead(command)).toEqual([LINES, 3 * SIZE]);
    },
  );

  test.each(["find d -depth | xargs $traced -qIj1", "find d | $traced -qIj1 --files-from=-"])(
    "of a file that is named first, or in a piped list, only the start is read again: %s",
    (command) => {
      expect(bytesRead(command)).toEqual([LINES, 3 * (SIZE + 8000)]);
    },
  );

  test("--gitignore lists a directory once, however its names alternate with another's", () => {
    const setUp = "mkdir a b; for n in {1..50}; do echo > a/$n; echo > b/$n; done";
    const command = "$traced --gitignore $(for n in {1..50}; do echo a/$n b/$n; done)";
    expect(listings(setUp, command)).toEqual([100, 2]);
  });

  test("missing names do not each list their directory", () => {
    const run = (last) =>
      listings("mkdir a; echo > a/f", `$traced a a/no{1..${last}} 2> /dev/null`);
    expect(run(2)).toEqual([1, 3]);
    expect(run(100)).toEqual([1, 3]);
  });
}, AS_RELEASED);

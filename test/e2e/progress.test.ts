// `script` gives the command a real pseudo-terminal.

import { expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";

const CLEAR = "\r\x1b[K";
const SLOW_INPUT = "(cat long; sleep 1.6; cat long; sleep .2; cat long)";

forEachBuild(
  (build) => {
    const onTerminal = (command) => shell(build, `script -qec '${command}' /dev/null`).stdout;

    test("a long run shows bytes and rate, and erases them before its row", () => {
      const frames = onTerminal(`${SLOW_INPUT} | count -l`).split(CLEAR);
      expect(frames[0]).toBe("");
      expect(frames.at(-2)).toMatch(/^36\.0 kB {2}[\d.]+ kB\/s$/);
      expect(frames.at(-1)).toBe("1800\r\n");
    });

    test("a file of known size also shows a percentage", () => {
      const frames = onTerminal("truncate -s 1T huge; timeout --foreground 2.5 count huge").split(
        CLEAR,
      );
      expect(frames.at(-1)).toMatch(/^[\d.]+ [MG]B {2}[\d.]+ [MG]B\/s {2}\d+%$/);
    });

    test("there is none for a short run, with -q, or when standard error is not a terminal", () => {
      const runs = `count -l long; ${SLOW_INPUT} | count -ql & ${SLOW_INPUT} | count -l 2> log; wait; cat log`;
      expect(onTerminal(runs)).toBe("600 long\r\n1800\r\n1800\r\n");
    });

    test("there is none as wc, on a dumb terminal, or from a background job", () => {
      const runs = [
        `${SLOW_INPUT} | wc -l & ${SLOW_INPUT} | TERM=dumb count -l; wait`,
        `set -m; stty tostop; ${SLOW_INPUT} | count -l > out & wait; cat out`,
      ];
      expect(onTerminal(`bash -c "${runs.join("; ")}"`)).toMatch(
        /^(1800\r\n){2}(\[1\]\+ +Done.*\r\n)?1800\r\n$/,
      );
    });

    test.each([
      ["exit", ""],
      ["SIGTERM", "kill $!;"],
    ])("modes that a pager sets meanwhile outlast its %s", (_name, ending) => {
      const files = { run: `sleep 2 | wc > out & sleep 1; stty -icanon; ${ending} wait; stty -a` };
      const script = "script -qec 'bash run' /dev/null < <(exec sleep 4 2>&-)";
      expect(shell(build, script, { files }).stdout).toContain("-icanon");
    });

    test("there is none while the input is being typed", () => {
      const script = "(echo a; sleep 1.6; printf 'b\\n\\4') | script -qec 'count -l' /dev/null";
      expect(shell(build, script).stdout).toBe("a\r\nb\r\n2\r\n");
    });
  },
  ["pkg", "native"],
);

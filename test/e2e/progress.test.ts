// `script` gives the command a real pseudo-terminal.

import { expect, test } from "vitest";
import { forEachBuild, shell } from "../support/shell.ts";

const CLEAR = "\r\x1b[K";

/** It lasts until a count that it starts has drawn its progress. So any that started before it is due to as well. */
const OUTLAST = `screen=$(mktemp -p .)
  script -qfec "until grep -q B/s $screen; do echo; sleep .02; done | count -l" /dev/null > $screen < /dev/null`;
const SLOW_INPUT = "(cat long; await-reader; sh outlast; cat long; await-reader; cat long)";
const SETTINGS = { files: { outlast: OUTLAST }, needs: ["Linux"] };

forEachBuild(
  (build) => {
    const onTerminal = (command) =>
      shell(build, `script -qec '${command}' /dev/null`, SETTINGS).stdout;

    test("a long run shows bytes and rate, and erases them before its row", () => {
      const frames = onTerminal(`${SLOW_INPUT} | count -l`).split(CLEAR);
      expect(frames[0]).toBe("");
      expect(frames.at(-2)).toMatch(/^(12|24|36)\.0 kB {2}[\d.]+ k?B\/s$/);
      expect(frames.at(-1)).toBe("1800\r\n");
    });

    test("a file of known size also shows a percentage", () => {
      const script = `truncate -s 1T huge; mkfifo screen keys
        script -qec 'echo $$ > pid; exec count huge' /dev/null > screen <> keys &
        read -rd % frame < screen; kill $(cat pid); echo "$frame%"`;
      const frames = shell(build, script, { needs: ["Linux"] }).stdout.split(CLEAR);
      expect(frames.at(-1)).toMatch(/^[\d.]+ [MG]B {2}[\d.]+ [MG]B\/s {2}\d+%\n$/);
    });

    test("a small compressed file that takes long shows progress too", () => {
      const script = `head -c 40M /dev/zero | bzip2 > one; cat $(yes one | head -5000) > z; mkfifo screen keys
        script -qec 'echo $$ > pid; exec count -z z' /dev/null > screen <> keys &
        read -rd % frame < screen; kill $(cat pid); echo "$frame%"`;
      expect(shell(build, script, { needs: ["Linux"] }).stdout).toMatch(
        /kB {2}[\d.]+ k?B\/s {2}\d+%\n$/,
      );
    });

    test.each([
      ["a zip's entry", "zip -q0 a.zip z", "a.zip"],
      [
        "a compressed tar",
        "truncate -s 200G h; { tar cf - h | head -c 512 | bzip2; cat z; } > a.tbz",
        "a.tbz",
      ],
    ])("so does %s, by the archive's stored bytes", (_name, pack, name) => {
      const script = `head -c 40M /dev/zero | bzip2 > one; cat $(yes one | head -5000) > z; ${pack}; mkfifo screen keys
        script -qec 'echo $$ > pid; exec count -a ${name}' /dev/null > screen <> keys &
        read -rd % frame < screen; kill $(cat pid); echo "$frame%"`;
      expect(shell(build, script, { needs: ["Linux"] }).stdout).toMatch(
        /kB {2}[\d.]+ k?B\/s {2}\d+%\n$/,
      );
    });

    test("an archive counts for its size, however little of it is read", () => {
      const script = `head -c 40M /dev/zero | bzip2 > one; cat $(yes one | head -5000) > z; mkfifo screen keys
        head -c 50000000 /dev/zero > passed; zip -q0 a.zip passed short
        script -qec 'echo $$ > pid; exec count -a --total=only --exclude passed a.zip z' /dev/null > screen <> keys &
        read -rd % frame < screen; kill $(cat pid); echo "$frame%"`;
      expect(shell(build, script, { needs: ["Linux"] }).stdout).toMatch(
        /K50\.\d MB .* (99|100)%\n$/,
      );
    });

    test("there is none for a small file, with -q, or when standard error is not a terminal", () => {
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
      ["SIGTERM", "kill $counting;"],
    ])("modes that a pager sets meanwhile outlast its %s", (_name, ending) => {
      // Once it has read its first line it has started, and has seen the terminal's modes.
      const feed = "echo; await-reader; : > started; until [ -e set ]; do sleep .02; done";
      const run = `wc > out < <(${feed}) & counting=$!
        until [ -e started ]; do sleep .02; done; stty -icanon; ${ending} : > set; wait $counting; stty -a`;
      const files = { run };
      const script = "mkfifo keys; script -qec 'bash run' /dev/null <> keys";
      expect(shell(build, script, { files, needs: ["Linux"] }).stdout).toContain("-icanon");
    });

    test("there is none while the input is being typed", () => {
      // It has started once it has opened the FIFO.
      const script = `mkfifo p; (: > p; echo a; sh outlast; printf 'b\\n\\4') | script -qec 'lc p -' /dev/null`;
      expect(shell(build, script, SETTINGS).stdout).toBe("a\r\nb\r\n2\r\n");
    });
  },
  ["pkg", "native"],
);

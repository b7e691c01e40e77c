import { expect } from "vitest";
import { countsOf, modeFor, tallyOf } from "./kernel.ts";
import { shell, threadCounts } from "./shell.ts";

/** Checks that a compressed file has the counts of `content`, and the same fault if any, on any threads. */
export function expectRowOf(build, file, content, fault) {
  const threads = threadCounts(build, [1, 2, 7]);
  const script = `for j in ${threads.join(" ")}; do count -qz -j$j -lwmcL --total=only f; done`;
  const row = Object.values(countsOf(tallyOf(content, modeFor({ marks: true })))).join(" ");
  expect(shell(build, script, { files: { f: file } })).toEqual({
    stdout: `${row}\n`.repeat(threads.length),
    stderr: fault ? `count: f: Compressed data ${fault}\n`.repeat(threads.length) : "",
    status: fault ? 1 : 0,
  });
}

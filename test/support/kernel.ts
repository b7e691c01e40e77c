// Drives the WebAssembly kernel directly, from memory.

import { readFileSync } from "node:fs";
import { tallyIn, WasmKernel } from "../../src/host/node/wasm-kernel.ts";
import * as protocol from "../../src/kernel/protocol.ts";
import { merge, widestLine } from "../../src/kernel/tally.ts";
import { findEncoding } from "../../src/text/encodings.ts";

export const BINARY = readFileSync("dist/kernel/kernel.wasm");
const plan = { module: new WebAssembly.Module(BINARY), prefixes: "", farBytes: 0 };
export const kernel = new WasmKernel(plan);

export const input = Buffer.from(
  kernel.memory().buffer,
  kernel.exports.inputAddress(),
  protocol.INPUT_SIZE,
);

/** Returns the mode for them. */
export function usePrefixes(prefixes) {
  const slot = (prefix) =>
    Buffer.from(prefix).toString("latin1").padEnd(protocol.LONGEST_PREFIX, "\0");
  plan.prefixes = prefixes
    .map(slot)
    .join("")
    .padEnd(protocol.MOST_PREFIXES * protocol.LONGEST_PREFIX, "\0");
  return prefixes.length > 0 ? protocol.MODE_COMMENTS : 0;
}

export function modeFor({
  encoding = "utf-8",
  posix = false,
  logical = false,
  marks = false,
  cjk = false,
} = {}) {
  return (
    findEncoding(encoding).code |
    protocol.MODE_WORDS |
    protocol.MODE_CHARS |
    protocol.MODE_WIDTH |
    (logical ? protocol.MODE_LOGICAL_LINES : protocol.MODE_LINES) |
    (cjk ? protocol.MODE_CJK : 0) |
    (posix ? protocol.MODE_POSIX : 0) |
    (marks ? protocol.MODE_ANY_MARK : 0)
  );
}

export function feed(bytes, sizes = [protocol.INPUT_SIZE]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = bytes.subarray(at, at + sizes[turn % sizes.length]);
    input.set(chunk);
    kernel.exports.feed(chunk.length);
    at += chunk.length;
  }
}

export function finish(isEndOfInput = true) {
  kernel.exports.end(isEndOfInput);
  return tallyIn(kernel.result());
}

export function tallyOf(bytes, mode, sizes, delimiter, checks) {
  kernel.exports.begin(mode, delimiter, checks);
  feed(bytes, sizes);
  return finish();
}

/** Cuts the bytes at these places, taken modulo their length, and counts each range on its own. */
export function rangeTallies(bytes, mode, picks, { delimiter, checks = 0, headSize = 0 } = {}) {
  const encoding = mode & protocol.MODE_ENCODING;
  const unit = encoding >= protocol.UTF16LE && encoding <= protocol.UTF32BE ? 4 : 1;
  const inner = picks.map(
    (pick) =>
      unit * Math.ceil(headSize / unit) +
      unit * Math.floor((pick % (bytes.length - headSize + 1)) / unit),
  );
  let laterChecks = 0;
  const edges = [0, ...inner.sort((a, b) => a - b), bytes.length];
  return edges.slice(1).map((to, index) => {
    const from = edges[index];
    kernel.exports.begin(
      index === 0 ? mode : mode | protocol.MODE_RESUME,
      delimiter,
      index === 0 ? checks : laterChecks,
    );
    feed(bytes.subarray(Math.max(0, from - protocol.CONTEXT_SIZE), from));
    if (index > 0) kernel.exports.forget();
    feed(bytes.subarray(from, to));
    const tally = finish(index === edges.length - 2);
    if (index === 0)
      laterChecks =
        tally.table.headerFields * protocol.CHECKS_HEADER + (checks & protocol.CHECKS_LINES);
    return tally;
  });
}

export function merged(tallies) {
  return tallies.reduce((left, right) => merge(left, right));
}

export function mergedBothWays(tallies) {
  return [merged(tallies), tallies.reduceRight((right, left) => merge(left, right))];
}

export function countsOf(tally) {
  const { lines, words, chars, bytes } = tally;
  return { lines, words, chars, bytes, maxLineLength: widestLine(tally) };
}

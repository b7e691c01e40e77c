// Drives the WebAssembly kernel directly, from memory.

import { readFileSync } from "node:fs";
import { tallyIn, WasmKernel } from "../../src/host/node/kernel/wasm-kernel.ts";
import { merge, widestLine } from "../../src/jobs/tally.ts";
import * as Encoding from "../../src/kernel/protocol/encoding.ts";
import * as JobField from "../../src/kernel/protocol/job-field.ts";
import {
  CONTEXT_SIZE,
  INPUT_SIZE,
  LONGEST_PREFIX,
  MOST_PREFIXES,
} from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import * as Role from "../../src/kernel/protocol/role.ts";
import { findEncoding } from "../../src/text/encodings.ts";

export const BINARY = readFileSync("dist/kernel/kernel.wasm");
const plan = { module: new WebAssembly.Module(BINARY), prefixes: "", unpacks: false };
export const kernel = new WasmKernel(plan);

export const input = Buffer.from(kernel.memory().buffer, kernel.exports.inputAddress(), INPUT_SIZE);

/** Returns the mode for them. */
export function usePrefixes(prefixes) {
  const slot = (prefix) => Buffer.from(prefix).toString("latin1").padEnd(LONGEST_PREFIX, "\0");
  plan.prefixes = prefixes
    .map(slot)
    .join("")
    .padEnd(MOST_PREFIXES * LONGEST_PREFIX, "\0");
  return prefixes.length > 0 ? Mode.COMMENTS : 0;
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
    Mode.WORDS |
    Mode.CHARS |
    Mode.WIDTH |
    (logical ? Mode.LOGICAL_LINES : Mode.LINES) |
    (cjk ? Mode.CJK : 0) |
    (posix ? Mode.POSIX : 0) |
    (marks ? Mode.ANY_MARK : 0)
  );
}

export function feed(bytes, sizes = [INPUT_SIZE]) {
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

function begin(mode, csv = {}, role = Role.WHOLE) {
  const fields = new Float64Array(
    kernel.memory().buffer,
    kernel.exports.jobAddress(),
    JobField.COUNT,
  ).fill(0);
  fields[JobField.MODE] = mode;
  fields[JobField.ROLE] = role;
  fields[JobField.DELIMITER] = csv.delimiter ?? 0;
  fields[JobField.QUOTING] = csv.quoting ?? 0;
  fields[JobField.HEADER_NUMBER] = csv.headerNumber ?? 0;
  fields[JobField.HEADER_FIELDS] = csv.headerFields ?? 0;
  fields[JobField.CHECKS_LINES] = csv.checksLines ? 1 : 0;
  kernel.exports.begin(mode);
}

export function tallyOf(bytes, mode, sizes, csv) {
  begin(mode, csv);
  feed(bytes, sizes);
  return finish();
}

/** Cuts the bytes at these places, taken modulo their length, and counts each range on its own. */
export function rangeTallies(bytes, mode, picks, { csv, headSize = 0 } = {}) {
  const encoding = mode & Mode.ENCODING;
  const unit = encoding >= Encoding.UTF16LE && encoding <= Encoding.UTF32BE ? 4 : 1;
  const inner = picks.map(
    (pick) =>
      unit * Math.ceil(headSize / unit) +
      unit * Math.floor((pick % (bytes.length - headSize + 1)) / unit),
  );
  let headerFields = 0;
  const edges = [0, ...inner.sort((a, b) => a - b), bytes.length];
  return edges.slice(1).map((to, index) => {
    const from = edges[index];
    if (index === 0) begin(mode, csv);
    else begin(mode, { ...csv, headerFields }, Role.PLAIN_RANGE);
    feed(bytes.subarray(Math.max(0, from - CONTEXT_SIZE), from));
    if (index > 0) kernel.exports.forget();
    feed(bytes.subarray(from, to));
    const tally = finish(index === edges.length - 2);
    if (index === 0) headerFields = tally.table.headerFields;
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

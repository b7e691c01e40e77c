// Drives the WebAssembly kernel directly, from memory.

import { readFileSync } from "node:fs";
import { tallyIn, WasmKernel } from "../../src/host/node/wasm-kernel.ts";
import * as protocol from "../../src/kernel/protocol.ts";
import { widestLine } from "../../src/kernel/tally.ts";
import { findEncoding } from "../../src/text/encodings.ts";

export const kernel = new WasmKernel(
  new WebAssembly.Module(readFileSync("dist/kernel/kernel.wasm")),
);

export const input = Buffer.from(
  kernel.memory.buffer,
  kernel.exports.inputAddress(),
  protocol.INPUT_SIZE,
);

export function modeFor({
  encoding = "utf-8",
  posix = false,
  logical = false,
  marks = false,
} = {}) {
  return (
    findEncoding(encoding).code |
    protocol.MODE_WORDS |
    protocol.MODE_CHARS |
    protocol.MODE_WIDTH |
    (logical ? protocol.MODE_LOGICAL_LINES : protocol.MODE_LINES) |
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
  return tallyIn(kernel.result);
}

export function tallyOf(bytes, mode, sizes) {
  kernel.exports.begin(mode);
  feed(bytes, sizes);
  return finish();
}

export function countsOf(tally) {
  const { lines, words, chars, bytes } = tally;
  return { lines, words, chars, bytes, maxLineLength: widestLine(tally) };
}

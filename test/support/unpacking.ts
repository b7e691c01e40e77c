// Drives the WebAssembly kernel over compressed bytes in memory, in reads of any sizes.

import * as fc from "fast-check";
import { ZstdDecoder } from "../../src/host/node/kernel/zstd.ts";
import * as Flag from "../../src/kernel/protocol/flag.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { STREAM, TO_END } from "../../src/kernel/protocol/position.ts";
import * as Status from "../../src/kernel/protocol/status.ts";
import { sampleText } from "../bench/text.ts";
import { chunkSizes, hostileBytes } from "./arbitraries.ts";
import { countsOf, modeFor, tallyOf } from "./kernel.ts";
import { kernelOn } from "./stand-in-host.ts";

const MODE = modeFor({ marks: true });
export const WHOLE = [2 ** 20];

let nextRead = () => Buffer.alloc(0);
const zstd = new ZstdDecoder();
const { run, memory } = kernelOn({
  readInput: (address, length) => nextRead(length).copy(memory(), address),
  startZstd: () => zstd.start(),
  decodeZstd: (...places) => zstd.decode(memory(), ...places),
  zstdContent: () => 0,
});

export function unpackedTally(file, sizes) {
  let at = 0;
  let turn = 0;
  nextRead = (most) => {
    const read = file.subarray(at, at + Math.min(most, sizes[turn++ % sizes.length]));
    at += read.length;
    return read;
  };
  return run({ MODE: MODE | Mode.UNPACK, FLAGS: Flag.ALONE, FROM: STREAM, TO: TO_END });
}

/** `error` is the Status; a refusal is given as `refusalOf` gives it. */
export function unpacked(file, sizes = WHOLE) {
  const tally = unpackedTally(file, sizes);
  const isRefused = tally.status === Status.REFUSED;
  return { ...countsOf(tally), error: isRefused ? refusalOf(tally.detail) : tally.status };
}

export const refusalOf = (format) => `format ${format} is refused`;

export const counted = (content, error = 0) => ({
  ...countsOf(tallyOf(Buffer.from(content), MODE)),
  error,
});

export const TEXT = sampleText("french", undefined);

/** Short and long matches, near and far, runs, and noise that needs long codes. */
export const content = fc
  .array(
    fc.oneof(
      hostileBytes(),
      fc.tuple(fc.nat(10_000), fc.nat(40_000)).map(([at, size]) => TEXT.subarray(at, at + size)),
      fc
        .tuple(fc.uint8Array({ minLength: 1, maxLength: 70, size: "max" }), fc.nat(150_000))
        .map(([unit, size]) => Buffer.alloc(size, unit)),
    ),
    { maxLength: 6 },
  )
  .map((pieces) => Buffer.concat(pieces));

export const reads = fc.oneof(fc.constant(WHOLE), chunkSizes);

export function flipped(file, pick, firstByte) {
  const copy = Buffer.from(file);
  copy[firstByte + ((pick >> 3) % (file.length - firstByte))] ^= 1 << (pick & 7);
  return copy;
}

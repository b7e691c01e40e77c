// Drives the WebAssembly kernel over compressed bytes in memory, in reads of any sizes.

import * as fc from "fast-check";
import { tallyIn } from "../../src/host/node/wasm-kernel.ts";
import { ZstdDecoder } from "../../src/host/node/zstd.ts";
import * as Field from "../../src/kernel/protocol/field.ts";
import * as JobField from "../../src/kernel/protocol/job-field.ts";
import { MEMORY_PAGES } from "../../src/kernel/protocol/limits.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { STREAM, TO_END } from "../../src/kernel/protocol/position.ts";
import { sampleText } from "../bench/text.ts";
import { chunkSizes, hostileBytes } from "./arbitraries.ts";
import { BINARY, countsOf, modeFor, tallyOf } from "./kernel.ts";

const MODE = modeFor({ marks: true });
export const WHOLE = [2 ** 20];

let nextRead = () => Buffer.alloc(0);
const zstd = new ZstdDecoder();
const space = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: 1024 });
const memory = () => Buffer.from(space.buffer);
const { exports: kernel } = new WebAssembly.Instance(new WebAssembly.Module(BINARY), {
  env: { memory: space },
  system: {
    readInput: (address, length) => nextRead(length).copy(memory(), address),
    discountRead: () => {},
    readPrefixes: () => {},
    inputSize: () => -1,
    startZstd: () => zstd.start(),
    decodeZstd: (...places) => zstd.decode(memory(), ...places),
  },
});

export function unpackedTally(file, sizes) {
  let at = 0;
  let turn = 0;
  nextRead = (most) => {
    const read = file.subarray(at, at + Math.min(most, sizes[turn++ % sizes.length]));
    at += read.length;
    return read;
  };
  const job = new Float64Array(space.buffer, kernel.jobAddress(), JobField.COUNT);
  job[JobField.MODE] = MODE | Mode.UNPACK;
  job[JobField.FROM] = STREAM;
  job[JobField.TO] = TO_END;
  job[JobField.IS_ALONE] = 1;
  kernel.startJob();
  while (kernel.step());
  return tallyIn(new Float64Array(space.buffer, kernel.resultAddress(), Field.COUNT));
}

export function unpacked(file, sizes = WHOLE) {
  const tally = unpackedTally(file, sizes);
  return { ...countsOf(tally), error: tally.error };
}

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

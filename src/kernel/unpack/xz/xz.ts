// xz's streams (the .xz file format 1.1.0, sections 2 and 4). It accepts and refuses what liblzma does.

import * as Format from "../../protocol/format";
import * as Status from "../../protocol/status";
import { refusal } from "../../result";
import { XZ_MAGIC } from "../../sniff/packings";
import { inputSize, readInput } from "../../system";
import { crc32 } from "../crc";
import { available, BOUNDARY_SIZE, next, packedEnd, skip } from "../packed";
import { BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { setting, useSetting } from "../stream";
import { checkSummary } from "../summary";
import {
  isBlockHeader,
  isKnownCheck,
  readBlockBody,
  readBlockEnd,
  readBlockHeader,
  withSizes,
} from "./block";
import { TAIL, TAIL_SIZE } from "./layout";
import { MALFORMED, nextNumber, numberAt, readNumbersFrom } from "./numbers";

// The parts of a stream, in order.
const PADDING = 0;
const BETWEEN = 1;
const BODY = 2;
const BLOCK_END = 3;
const RECORDS = 4;
const INDEX_END = 5;

/** The size of a stream's header, and also of its footer. */
const EDGE_SIZE: usize = 12;
const FOOTER_MAGIC = 0x5a59;

let part = PADDING;
let zeros: u32 = 0;
// Of the index.
let recordsLeft: i64 = 0;
let indexDigest: u32 = 0;
let indexSize: u64 = 0;
let indexCrc: u32 = 0;

export function beginXz(isResumed: bool): void {
  part = isResumed ? BETWEEN : PADDING;
  zeros = 0;
}

export function isBetweenXzBlocks(): bool {
  return part === BETWEEN;
}

export function isAtXzBlock(): bool {
  return isBlockHeader(next(), BOUNDARY_SIZE);
}

/** False if the index at the end of the file shows one block that is all of it. */
export function mayHaveSeveralBlocks(): bool {
  const size = inputSize();
  if (size < TAIL_SIZE || readInput(TAIL, TAIL_SIZE, size - TAIL_SIZE) !== TAIL_SIZE) return false;
  const footer = TAIL + TAIL_SIZE - EDGE_SIZE;
  const words = load<u32>(footer, 4);
  if (load<u16>(footer, 10) !== FOOTER_MAGIC || words >= 8) return true;
  readNumbersFrom(footer - 4 * (words + 1) + 1);
  return nextNumber(footer) !== 1 || nextNumber(footer) + TAIL_SIZE < <i64>size;
}

/** Reads what may come between streams: padding of zeros, in fours, and then another stream or the end. */
function readStart(hasEnded: bool): i32 {
  for (; available() > 0 && load<u8>(next()) === 0; zeros++) skip(1);
  if (available() === 0 && hasEnded) return zeros % 4 === 0 ? 0 : Status.DAMAGED;
  const start = next();
  const known: u64 = ((<u64>1) << (8 * min<usize>(available(), 6))) - 1;
  if ((load<u64>(start) ^ XZ_MAGIC) & known) return Status.GARBAGE;
  if (available() < EDGE_SIZE) return NEEDS_INPUT;
  if (zeros % 4 !== 0 || crc32(0, start + 6, 2) !== load<u32>(start, 8)) return Status.DAMAGED;
  if (load<u8>(start, 6) !== 0 || !isKnownCheck(load<u8>(start, 7))) return refusal(Format.XZ);
  useSetting(load<u8>(start, 7));
  skip(EDGE_SIZE);
  part = BETWEEN;
  return IN_PROGRESS;
}

function takeFromIndex(length: usize): void {
  indexCrc = crc32(indexCrc, next(), length);
  indexSize += length;
  skip(length);
}

function startIndex(): i32 {
  readNumbersFrom(next() + 1);
  recordsLeft = nextNumber(packedEnd);
  if (recordsLeft < 0) return recordsLeft === MALFORMED ? Status.DAMAGED : NEEDS_INPUT;
  indexDigest = indexCrc = 0;
  indexSize = 0;
  takeFromIndex(numberAt - next());
  part = RECORDS;
  return IN_PROGRESS;
}

function readRecords(): i32 {
  for (; recordsLeft > 0; recordsLeft--) {
    readNumbersFrom(next());
    const unpadded = nextNumber(packedEnd);
    const content = unpadded < 0 ? unpadded : nextNumber(packedEnd);
    if (content < 0) return content === MALFORMED ? Status.DAMAGED : NEEDS_INPUT;
    indexDigest = withSizes(indexDigest, unpadded, content);
    takeFromIndex(numberAt - next());
  }
  part = INDEX_END;
  return IN_PROGRESS;
}

/** The index's padding and checksum, and the stream's footer. */
function readEnd(): i32 {
  const padding = <usize>(-indexSize & 3);
  if (available() < padding + 4 + EDGE_SIZE) return NEEDS_INPUT;
  if (load<u32>(next()) & ((1 << (8 * <u32>padding)) - 1)) return Status.DAMAGED;
  takeFromIndex(padding);
  const footer = next() + 4;
  if (load<u32>(next()) !== indexCrc || load<u32>(footer) !== crc32(0, footer + 4, 6))
    return Status.DAMAGED;
  if (load<u32>(footer, 8) !== ((FOOTER_MAGIC << 16) | (setting << 8))) return Status.DAMAGED;
  if (4 * <u64>load<u32>(footer, 4) !== indexSize || !checkSummary(indexDigest))
    return Status.WRONG_LENGTH;
  skip(4 + EDGE_SIZE);
  part = PADDING;
  zeros = 0;
  return IN_PROGRESS;
}

/** Takes one part of a stream. */
export function unxz(wanted: usize, hasEnded: bool): i32 {
  if (part === PADDING) return readStart(hasEnded);
  if (part === RECORDS) return readRecords();
  if (part === INDEX_END) return readEnd();
  if (part === BODY) {
    const status = readBlockBody(wanted, hasEnded);
    if (status === BLOCK_ENDED) part = BLOCK_END;
    return status === BLOCK_ENDED ? IN_PROGRESS : status;
  }
  if (part === BETWEEN && available() === 0) return NEEDS_INPUT;
  if (part === BETWEEN && load<u8>(next()) === 0) return startIndex();
  const status = part === BETWEEN ? readBlockHeader() : readBlockEnd();
  if (status === IN_PROGRESS) part = part === BETWEEN ? BODY : BETWEEN;
  return status;
}

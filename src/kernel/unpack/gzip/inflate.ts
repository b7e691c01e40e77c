// Unpacks a deflate stream (RFC 1951) a buffer at a time. It accepts and refuses what zlib does.
//
// Its output is in cells. Those are plain bytes, unless a scout has asked for 16 bits.

import { DEFLATE64_WINDOW, GZIP_WINDOW, OVERLAP, PLACEHOLDER } from "../../protocol/limits";
import * as Status from "../../protocol/status";
import { CELL_ROOM, DEFLATE64_ROOM, OUTPUT_ROOM, UNPACKED, WINDOW } from "../layout";
import { available, bitsAt, cursor, isPastEnd, moveTo, next, skip } from "../packed";
import { AT_BOUNDARY, BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT, STREAM_ENDED } from "../progress";
import { chooseVariant, readDynamicCodes, useFixedCodes } from "./block-header";
import { isDeflate64 } from "./huffman";
import { FIXED_HEADER_BITS, isAtFindableBlock } from "./search";
import { decodeToBytes, decodeToCells, written } from "./symbols";

const AT_HEADER = 0;
const IN_STORED = 1;
const IN_CODED = 2;

let phase = AT_HEADER;
let isLastBlock = false;
let storedLeft: usize = 0;
/** How much of the stream's earlier output is in the window. */
let remembered: usize = 0;

let cellSize: usize = 1;
/** Where new cells are written, after a window of earlier ones. */
let output: usize = 0;

export const NO_STOP = usize.MAX_VALUE;
let firstStop = NO_STOP;

/** How many cells the last call left. */
export let inflated: usize = 0;

/** Call it at the start of each job. */
export function prepareInflating(wantsDeflate64: bool): void {
  chooseVariant(wantsDeflate64);
  cellSize = 1;
  output = UNPACKED;
  firstStop = NO_STOP;
  inflated = 0;
}

/** Makes so many of the last cells the end of the window. A range's context is kept even across members. */
function keepLast(cells: usize): void {
  const kept = cellSize * max<usize>(cells, OVERLAP);
  if (inflated > 0) memory.copy(output - kept, output + cellSize * inflated - kept, kept);
  inflated = 0;
}

function slideWindow(): void {
  remembered = min<usize>(remembered + inflated, isDeflate64 ? DEFLATE64_WINDOW : GZIP_WINDOW);
  keepLast(remembered);
}

export function beginInflating(): void {
  keepLast(OVERLAP);
  phase = AT_HEADER;
  remembered = 0;
}

/** For the start of a block. The window must hold what the stream has given so far, or the last of that. */
export function resumeInflating(given: i64): void {
  phase = AT_HEADER;
  remembered = <usize>min<i64>(given, GZIP_WINDOW);
}

/** The same for a scout, whose window is all placeholders at first. */
export function inflateToCells(): void {
  cellSize = 2;
  output = WINDOW + 2 * GZIP_WINDOW;
  remembered = GZIP_WINDOW;
  for (let place = 0; place < GZIP_WINDOW; place++)
    store<u16>(WINDOW + 2 * place, PLACEHOLDER + place);
}

/** Makes `inflate` return AT_BOUNDARY at the first findable block from this value of the cursor on. */
export function stopAtBlockFrom(first: usize): void {
  firstStop = first;
}

/** The address of the last GZIP_WINDOW cells. Those that the stream cannot refer to may hold anything. */
export function lastWindow(): usize {
  slideWindow();
  return output - cellSize * GZIP_WINDOW;
}

function nextWholeByte(bit: usize): usize {
  return (bit + 7) & ~7;
}

function readStoredLength(start: usize): i32 {
  if (isPastEnd(start + 32)) return NEEDS_INPUT;
  const lengths = <u32>bitsAt(start);
  if ((lengths ^ (lengths >> 16)) << 16 !== 0xffff0000) return Status.DAMAGED;
  storedLeft = lengths & 0xffff;
  moveTo(start + 32);
  return IN_PROGRESS;
}

function readHeader(): i32 {
  // If too few bits are there to tell, they are also too few for such a block's header to be read below.
  const mayStop = cursor >= firstStop && !isPastEnd(cursor + FIXED_HEADER_BITS);
  if (mayStop && isAtFindableBlock()) return AT_BOUNDARY;
  const after = cursor + 3;
  if (isPastEnd(after)) return NEEDS_INPUT;
  const header = <u32>bitsAt(cursor);
  const kind = (header >> 1) & 3;
  isLastBlock = (header & 1) !== 0;
  let status = IN_PROGRESS;
  if (kind === 0) status = readStoredLength(nextWholeByte(after));
  else if (kind === 2) status = readDynamicCodes(after);
  else if (kind === 3) status = Status.DAMAGED;
  else {
    useFixedCodes();
    moveTo(after);
  }
  if (status === IN_PROGRESS) phase = kind === 0 ? IN_STORED : IN_CODED;
  return status;
}

/** It may read and write three too many. */
function widen(to: usize, from: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 4) {
    const four = <u64>load<u32>(from + at);
    const pairs = (four | (four << 16)) & 0x0000ffff0000ffff;
    store<u64>(to + 2 * at, (pairs | (pairs << 8)) & 0x00ff00ff00ff00ff);
  }
}

function copyStored(room: usize): i32 {
  const length = min(min(storedLeft, available()), room - inflated);
  if (cellSize === 1) memory.copy(output + inflated, next(), length);
  else widen(output + 2 * inflated, next(), length);
  skip(length);
  inflated += length;
  storedLeft -= length;
  return storedLeft === 0 ? BLOCK_ENDED : inflated < room ? NEEDS_INPUT : IN_PROGRESS;
}

function decodeCoded(room: usize): i32 {
  const start = output + cellSize * inflated;
  const limit = output + cellSize * room;
  const floor = output - cellSize * remembered;
  const status =
    cellSize === 1 ? decodeToBytes(start, limit, floor) : decodeToCells(start, limit, floor);
  inflated = (written - output) >> (cellSize - 1);
  return status;
}

/**
 * Stops soon after it has given `wanted` cells, if not before. What it gave last time, and the
 * window before that, must be as it left them.
 */
export function inflate(wanted: usize): i32 {
  slideWindow();
  const room = min<usize>(
    wanted,
    isDeflate64 ? DEFLATE64_ROOM : cellSize === 1 ? OUTPUT_ROOM : CELL_ROOM,
  );
  let status = IN_PROGRESS;
  while (status === IN_PROGRESS && inflated < room) {
    if (phase === AT_HEADER) status = readHeader();
    else status = phase === IN_STORED ? copyStored(room) : decodeCoded(room);
    if (status !== BLOCK_ENDED) continue;
    phase = AT_HEADER;
    status = isLastBlock ? STREAM_ENDED : IN_PROGRESS;
  }
  if (status === STREAM_ENDED) moveTo(nextWholeByte(cursor));
  return status;
}

// Unpacks a deflate stream (RFC 1951) a buffer at a time. It accepts and refuses what zlib does.

import * as Status from "../../protocol/status";
import { OUTPUT_ROOM, UNPACKED, WINDOW_REACH } from "../layout";
import { available, bitsAt, cursor, isPastEnd, moveTo, next, skip } from "../packed";
import { BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT, STREAM_ENDED } from "../progress";
import { readDynamicCodes, useFixedCodes } from "./block-header";
import { decodeSymbols, written } from "./symbols";

const AT_HEADER = 0;
const IN_STORED = 1;
const IN_CODED = 2;

let phase = AT_HEADER;
let isLastBlock = false;
let storedLeft: usize = 0;
/** How much of the stream's earlier output is in the window. */
let remembered: usize = 0;

/** How much the last call left at UNPACKED. */
export let inflated: usize = 0;

export function beginInflating(): void {
  phase = AT_HEADER;
  remembered = 0;
  inflated = 0;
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

function copyStored(room: usize): i32 {
  const length = min(min(storedLeft, available()), room - inflated);
  memory.copy(UNPACKED + inflated, next(), length);
  skip(length);
  inflated += length;
  storedLeft -= length;
  return storedLeft === 0 ? BLOCK_ENDED : inflated < room ? NEEDS_INPUT : IN_PROGRESS;
}

function decodeCoded(room: usize): i32 {
  const status = decodeSymbols(UNPACKED + inflated, UNPACKED + room, UNPACKED - remembered);
  inflated = written - UNPACKED;
  return status;
}

/**
 * Stops soon after it has given `wanted` bytes, if not before. What it gave last time, and the
 * window before that, must be as it left them.
 */
export function inflate(wanted: usize): i32 {
  remembered = min<usize>(remembered + inflated, WINDOW_REACH);
  if (inflated > 0)
    memory.copy(UNPACKED - remembered, UNPACKED + inflated - remembered, remembered);
  inflated = 0;
  const room = min<usize>(wanted, OUTPUT_ROOM);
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

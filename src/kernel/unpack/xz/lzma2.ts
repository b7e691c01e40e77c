// LZMA2's chunks, each of which is stored or is LZMA. One is decoded only once all of it is there, or the input has ended.

import { copyFromHeap } from "../../heap";
import * as Status from "../../protocol/status";
import { OUTPUT_ROOM, UNPACKED } from "../layout";
import { setUnpacked } from "../output";
import { available, next, skip } from "../packed";
import { BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { append, emptyDictionary, ring, roomInRing, writeAt } from "./dictionary";
import { decodeUpTo, isFinished, resetState, setProperties, startRange } from "./lzma";

// A chunk's first byte says what kind it is. It equals one of the first three values here, or is CODED or
// more; each later value adds to what the one before it resets.
const END = 0;
const STORED_AFRESH = 1;
const STORED = 2;
const CODED = 0x80;
const RESETS_STATE = 0xa0;
const SETS_PROPERTIES = 0xc0;
const CODED_AFRESH = 0xe0;

const RANGE_START: usize = 5;

let needsReset = false;
let needsProperties = false;
let isStored = false;
// Of the chunk in hand.
let contentLeft: u32 = 0;
let packedLeft: usize = 0;

// Of the block, as its chunks state them.
export let contentSize: u64 = 0;
export let packedSize: u64 = 0;

export function beginChunks(): void {
  needsReset = true;
  contentLeft = 0;
  contentSize = packedSize = 0;
}

function sizeAt(at: usize): u32 {
  return (bswap(load<u32>(at)) >> 16) + 1;
}

function readChunkHeader(mostContent: u64): i32 {
  if (available() === 0) return NEEDS_INPUT;
  const start = next();
  const kind = <u32>load<u8>(start);
  if (kind === END) {
    skip(1);
    packedSize++;
    return BLOCK_ENDED;
  }
  const isAfresh = kind === STORED_AFRESH || kind >= <u32>CODED_AFRESH;
  isStored = kind < <u32>CODED;
  if ((needsReset && !isAfresh) || (isStored && kind > <u32>STORED)) return Status.DAMAGED;
  if (!isStored && needsProperties && kind < <u32>SETS_PROPERTIES) return Status.DAMAGED;
  const headerSize: usize = isStored ? 3 : kind < <u32>SETS_PROPERTIES ? 5 : 6;
  if (available() < (isStored ? headerSize : headerSize + RANGE_START)) return NEEDS_INPUT;

  const size = (isStored ? 0 : (kind & 0x1f) << 16) + sizeAt(start + 1);
  packedLeft = isStored ? size : sizeAt(start + 3);
  contentSize += size;
  packedSize += headerSize + packedLeft;
  if (contentSize > mostContent) return Status.WRONG_LENGTH;
  if (isAfresh) emptyDictionary();
  needsReset = false;
  needsProperties = isStored && (needsProperties || isAfresh);
  contentLeft = size;
  skip(headerSize);
  if (isStored) return IN_PROGRESS;
  if (kind >= <u32>SETS_PROPERTIES && !setProperties(load<u8>(start, 5))) return Status.DAMAGED;
  if (kind >= <u32>RESETS_STATE) resetState();
  if (packedLeft < RANGE_START || !startRange(next())) return Status.DAMAGED;
  skip(RANGE_START);
  packedLeft -= RANGE_START;
  return IN_PROGRESS;
}

function decode(length: u32, hasEnded: bool): i32 {
  const isWhole = available() >= packedLeft;
  if (!isWhole && !hasEnded) return NEEDS_INPUT;
  const first = next();
  const status = decodeUpTo(writeAt + length, first + min(packedLeft, available()));
  packedLeft -= next() - first;
  if (status === NEEDS_INPUT) return isWhole ? Status.DAMAGED : NEEDS_INPUT;
  if (status !== IN_PROGRESS || length < contentLeft) return status;
  if (!isWhole) return NEEDS_INPUT;
  if (!isFinished(packedLeft)) return Status.DAMAGED;
  skip(packedLeft);
  return IN_PROGRESS;
}

/** Gives up to `wanted` bytes of one chunk. `mostContent` is the block's stated size. */
export function unpackChunk(wanted: usize, mostContent: u64, hasEnded: bool): i32 {
  if (contentLeft === 0) return readChunkHeader(mostContent);
  const length = min(min(contentLeft, roomInRing()), <u32>min<usize>(wanted, OUTPUT_ROOM));
  const start = writeAt;
  let status = IN_PROGRESS;
  if (isStored) {
    const taken = min(length, <u32>available());
    append(next(), taken);
    skip(taken);
    if (taken < length) status = NEEDS_INPUT;
  } else {
    status = decode(length, hasEnded);
  }
  contentLeft -= writeAt - start;
  copyFromHeap(UNPACKED, ring + start, writeAt - start);
  setUnpacked(writeAt - start);
  return status;
}

// Undoes the sorting of a block's rotations. Each row leads to the next, and following them one by one
// waits for memory at every step. So the text is cut into pieces, which start at every so many rows
// and end on reaching such a row; several are followed at once, and they are then joined in order.
//
// The rows are a permutation whatever the column holds. So no row is followed twice, every piece ends,
// and the pieces together are no longer than the block.

import {
  heapByte,
  heapU32,
  prefetch,
  readHeap,
  setHeapByte,
  setHeapU32,
  writeHeap,
} from "../../heap";
import { lanes } from "../../vector/vector";
import {
  BYTE_COUNTS,
  BYTE_COUNTS_SIZE,
  HEAP_BYTES,
  HEAP_LANES,
  HEAP_ROWS,
  LANE_LENGTH,
  LANE_STATES,
  LANES,
  PIECE_STRIDE,
  PIECES,
} from "./layout";

// The words of a lane. It writes at its base plus the number of the round.
const ROW = 0;
const BASE = 4;
const PIECE = 8;
const LANE_SIZE = 12;

// The words of a piece.
const START = 0;
const END = 4;
const NEXT = 8;
const PIECE_SIZE = 12;

function linkRows(heap: u64, length: u32): void {
  let sum: u32 = 0;
  for (let at = BYTE_COUNTS; at < BYTE_COUNTS + BYTE_COUNTS_SIZE; at += 4) {
    const count = load<u32>(at);
    store<u32>(at, sum);
    sum += count;
  }
  for (let index: u32 = 0; index < length; index++) {
    const byte = heapByte(heap + HEAP_BYTES + index);
    const row = load<u32>(BYTE_COUNTS + 4 * byte);
    store<u32>(BYTE_COUNTS + 4 * byte, row + 1);
    setHeapU32(heap + HEAP_ROWS + 4 * <u64>row, (index << 8) | byte);
  }
}

function pieceAt(row: u32): usize {
  return PIECES + PIECE_SIZE * (row / PIECE_STRIDE);
}

function startPiece(lane: usize, row: u32, round: u32): void {
  store<u32>(lane, row, ROW);
  store<u32>(lane, pieceAt(row), PIECE);
  store<u32>(pieceAt(row), load<u32>(lane, BASE) + round, START);
}

function followPieces(heap: u64, length: u32, phase: u32): void {
  let unstarted = phase;
  let lanesEnd = LANE_STATES;
  for (let lane = 0; lane < LANES && unstarted < length; lane++) {
    store<u32>(lanesEnd, HEAP_LANES + lane * LANE_LENGTH, BASE);
    startPiece(lanesEnd, unstarted, 0);
    unstarted += PIECE_STRIDE;
    lanesEnd += LANE_SIZE;
  }
  for (let round: u32 = 0; lanesEnd > LANE_STATES; round++) {
    // Downward, so that the last lane has had its turn when it takes the place of one that is done.
    for (let lane = lanesEnd; lane > LANE_STATES; ) {
      lane -= LANE_SIZE;
      const link = heapU32(heap + HEAP_ROWS + 4 * <u64>load<u32>(lane, ROW));
      const row = link >> 8;
      setHeapByte(heap + round + load<u32>(lane, BASE), link);
      store<u32>(lane, row, ROW);
      prefetch(heap + HEAP_ROWS + 4 * <u64>row);
      if (row % PIECE_STRIDE !== phase) continue;
      const piece = load<u32>(lane, PIECE);
      store<u32>(piece, load<u32>(lane, BASE) + round + 1, END);
      store<u32>(piece, pieceAt(row), NEXT);
      if (unstarted < length) {
        startPiece(lane, unstarted, round + 1);
        unstarted += PIECE_STRIDE;
      } else {
        lanesEnd -= LANE_SIZE;
        store<u64>(lane, load<u64>(lanesEnd));
        store<u32>(lane, load<u32>(lanesEnd, PIECE), PIECE);
      }
    }
  }
}

/** May write a vector too much. */
function copy(to: u64, from: u64, length: u32): void {
  for (let done: u32 = 0; done < length; done += lanes())
    writeHeap(to + done, readHeap(from + done));
}

/** Turns the column at HEAP_BYTES into the text. `origin` is less than `length`. */
export function unsort(heap: u64, length: u32, origin: u32): void {
  linkRows(heap, length);
  followPieces(heap, length, origin % PIECE_STRIDE);
  const text = heap + HEAP_BYTES;
  let joined: u32 = 0;
  let piece = pieceAt(origin);
  do {
    const size = load<u32>(piece, END) - load<u32>(piece, START);
    copy(text + joined, heap + load<u32>(piece, START), size);
    joined += size;
    piece = load<u32>(piece, NEXT);
  } while (piece !== pieceAt(origin));
  // Text that repeats comes back to its origin early.
  for (; joined < length; joined *= 2) copy(text + joined, text, min(joined, length - joined));
}

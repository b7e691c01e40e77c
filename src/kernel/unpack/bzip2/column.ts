// Decodes a block's symbols into the last column of its sorted rotations, which is what the Burrows-Wheeler
// transform stores.
//
// A symbol is either a place in the list of recently used bytes, or one digit of how many times the latest
// byte repeats. A processor cannot predict which, so both take the same path: a digit is treated as place
// zero, and writes its byte more than once.

import { setHeapU64 } from "../../heap";
import * as Status from "../../protocol/status";
import { available, cursor, isPastEnd, moveTo, packedEnd } from "../packed";
import { BLOCK_ENDED, IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { topBitsAt } from "./bits";
import { LENGTH_BITS, selectorCount, slowEntry, symbolCount } from "./codes";
import {
  BYTE_COUNTS,
  BYTE_COUNTS_SIZE,
  DECODERS,
  FAST_BITS,
  GROUP_SYMBOLS,
  LONGEST_CODE,
  ONE_CODE,
  PLACE_MASKS,
  RECENCY,
  SELECTORS,
} from "./layout";

/**
 * The most bytes that a group of symbols takes. PACKED_SLACK covers that and a word more, so a group may
 * safely start anywhere in the input.
 */
const GROUP_BYTES: usize = (GROUP_SYMBOLS * LONGEST_CODE) / 8 + 2;
const EACH_BYTE: u64 = 0x0101010101010101;

export let columnLength: u32 = 0;

let groups: u32 = 0;
/** How many digits of a run have come. */
let keptDigits: u32 = 0;

function bytesUpTo(place: i32): u64 {
  return place < 0 ? 0 : place >= 7 ? <u64>-1 : ((<u64>256) << (8 * place)) - 1;
}

export function beginColumn(): void {
  columnLength = groups = keptDigits = 0;
  memory.fill(BYTE_COUNTS, 0, BYTE_COUNTS_SIZE);
  for (let place = 0; place < 16; place++) {
    store<u64>(PLACE_MASKS + 16 * place, bytesUpTo(place));
    store<u64>(PLACE_MASKS + 16 * place, bytesUpTo(place - 8), 8);
  }
}

/**
 * Moves a byte to the front from beyond the first sixteen places, which the caller holds in registers. The
 * bytes before that place move up by one, and `sixteenth` comes in at their start.
 */
function shiftRest(place: u32, sixteenth: u64): void {
  const last = RECENCY + (place & ~7);
  let carried = sixteenth;
  for (let at = RECENCY + 16; at < last; at += 8) {
    const word = load<u64>(at);
    store<u64>(at, (word << 8) | carried);
    carried = word >> 56;
  }
  const word = load<u64>(last);
  store<u64>(
    last,
    word ^ ((word ^ ((word << 8) | carried)) & load<u64>(PLACE_MASKS + 16 * (place & 7))),
  );
}

/** Returns IN_PROGRESS, BLOCK_ENDED or Status.DAMAGED. It leaves the cursor after the last bit that it went by. */
function decodeGroup(column: u64, most: u32): i32 {
  if (groups === selectorCount) return Status.DAMAGED;
  const decoder = DECODERS + <usize>load<u8>(SELECTORS + groups++) * ONE_CODE;
  const endOfBlock = symbolCount - 1;
  // The first sixteen of the list.
  let front = load<u64>(RECENCY);
  let back = load<u64>(RECENCY, 8);
  let bit = cursor;
  let length = columnLength;
  let digits = keptDigits;
  let status = IN_PROGRESS;
  let top = topBitsAt(bit);
  for (let left = GROUP_SYMBOLS; left > 0; left--) {
    let entry = <u32>load<u16>(decoder + 2 * <usize>(top >> (64 - FAST_BITS)));
    // These bits are loaded again beside the table entry, so that the load need not wait for the code's
    // length.
    const fresh = topBitsAt(bit);
    if (entry === 0) entry = slowEntry(decoder, top);
    const bits = entry & ((1 << LENGTH_BITS) - 1);
    const symbol = entry >> LENGTH_BITS;
    top = fresh << bits;
    bit += bits;
    const isDigit = symbol < 2;
    const times = select<u32>((symbol + 1) << digits, 1, isDigit);
    digits = select<u32>(digits + 1, 0, isDigit);
    let place = select<u32>(0, symbol - 1, isDigit);
    let byte = (select<u64>(front, back, place < 8) >> (8 * place)) & 0xff;
    if (entry === 0 || symbol === endOfBlock) {
      if (entry === 0) bit += LONGEST_CODE;
      status = entry === 0 ? Status.DAMAGED : BLOCK_ENDED;
      break;
    }
    if (place >= 16) {
      byte = load<u8>(RECENCY + place);
      shiftRest(place, back >> 56);
      place = 15;
    }
    // Moves the bytes before `place` up by one, and puts this byte at the front.
    back ^= (back ^ ((back << 8) | (front >> 56))) & load<u64>(PLACE_MASKS + 16 * place, 8);
    front = (front ^ ((front ^ (front << 8)) & load<u64>(PLACE_MASKS + 16 * place))) | byte;

    const repeated = byte * EACH_BYTE;
    setHeapU64(column + length, repeated);
    setHeapU64(column + length + 8, repeated);
    if (times > 16) {
      if (length + times > most) {
        status = Status.DAMAGED;
        break;
      }
      for (let done: u32 = 16; done < times; done += 8)
        setHeapU64(column + length + done, repeated);
    }
    length += times;
    store<u32>(BYTE_COUNTS + 4 * <usize>byte, load<u32>(BYTE_COUNTS + 4 * <usize>byte) + times);
  }
  store<u64>(RECENCY, front);
  store<u64>(RECENCY, back, 8);
  columnLength = length;
  keptDigits = digits;
  moveTo(bit);
  return length > most ? Status.DAMAGED : status;
}

/** Returns BLOCK_ENDED, NEEDS_INPUT or Status.DAMAGED. `most` is the block's size. */
export function decodeColumn(column: u64, most: u32, hasEnded: bool): i32 {
  let status = IN_PROGRESS;
  while (status === IN_PROGRESS) {
    if (available() < GROUP_BYTES && !hasEnded) return NEEDS_INPUT;
    status = decodeGroup(column, most);
    if (isPastEnd(cursor)) {
      moveTo(8 * packedEnd);
      return NEEDS_INPUT;
    }
  }
  return status;
}

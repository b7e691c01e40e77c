// Reads the codes of a deflate block (RFC 1951, 3.2.6 and 3.2.7) into the two tables.

import * as Status from "../../protocol/status";
import { available, bitsAt, isPastEnd, moveTo } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT } from "../progress";
import {
  BITS_TAKEN,
  buildTable,
  firstEntry,
  isDeflate64,
  OF_CODE_LENGTHS,
  OF_DISTANCES,
  OF_LITERALS,
  pairLiterals,
  useDeflate64,
} from "./huffman";
import {
  DISTANCE_BITS,
  DISTANCE_SYMBOLS,
  DISTANCES,
  LENGTHS,
  LITERAL_BITS,
  LITERAL_SYMBOLS,
  LITERALS,
} from "./layout";

const CODE_LENGTH_SYMBOLS: u32 = 19;
const CODE_LENGTH_BITS = 7;

/** With less input than this in sight, `pairLiterals` would cost more time than it saves. */
const WORTH_PAIRING: usize = 2048;

let hasFixedCodes = false;

export function chooseVariant(wantsDeflate64: bool): void {
  if (wantsDeflate64 !== isDeflate64) hasFixedCodes = false;
  useDeflate64(wantsDeflate64);
}

function buildBoth(literals: u32, distances: u32): bool {
  if (!buildTable(LITERALS, LITERAL_BITS, LENGTHS, literals, OF_LITERALS)) return false;
  if (available() >= WORTH_PAIRING) pairLiterals();
  return buildTable(DISTANCES, DISTANCE_BITS, LENGTHS + literals, distances, OF_DISTANCES);
}

export function useFixedCodes(): void {
  if (hasFixedCodes) return;
  memory.fill(LENGTHS, 8, LITERAL_SYMBOLS);
  memory.fill(LENGTHS + 144, 9, 256 - 144);
  memory.fill(LENGTHS + 256, 7, 280 - 256);
  memory.fill(LENGTHS + LITERAL_SYMBOLS, 5, DISTANCE_SYMBOLS);
  hasFixedCodes = buildBoth(LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
}

/**
 * The order in which a header gives the lengths of its code-length code: 16, 17, 18, 0, and then outward
 * from 8.
 */
function symbolInOrder(rank: u32): u32 {
  if (rank < 4) return rank === 3 ? 0 : 16 + rank;
  return rank & 1 ? 9 - ((rank - 1) >> 1) : 6 + (rank >> 1);
}

/**
 * Reads the code lengths of both alphabets, from bit `start` on. They are themselves coded, and the table
 * for that borrows DISTANCES.
 */
function readLengths(start: usize, total: u32): i32 {
  let bit = start;
  for (let filled: u32 = 0; filled < total; ) {
    const bits = bitsAt(bit);
    const entry = firstEntry(DISTANCES, CODE_LENGTH_BITS, bits);
    const symbol = entry >> 16;
    const extraBits: u32 = symbol < 16 ? 0 : symbol === 18 ? 7 : symbol - 14;
    bit += (entry & BITS_TAKEN) + extraBits;
    if (isPastEnd(bit)) return NEEDS_INPUT;
    if (symbol < 16) {
      store<u8>(LENGTHS + filled++, <u8>symbol);
      continue;
    }
    const times = (symbol === 18 ? 11 : 3) + (<u32>(bits >> entry) & ((1 << extraBits) - 1));
    if (filled + times > total || (symbol === 16 && filled === 0)) return Status.DAMAGED;
    memory.fill(LENGTHS + filled, symbol === 16 ? load<u8>(LENGTHS + filled - 1) : 0, times);
    filled += times;
  }
  moveTo(bit);
  return IN_PROGRESS;
}

/** Moves past the header, which goes on at `start`, only if all of it is there. */
export function readDynamicCodes(start: usize): i32 {
  let bit = start + 14;
  if (isPastEnd(bit)) return NEEDS_INPUT;
  const sizes = <u32>bitsAt(start);
  const literals: u32 = 257 + (sizes & 31);
  const distances: u32 = 1 + ((sizes >> 5) & 31);
  const codeLengths: u32 = 4 + ((sizes >> 10) & 15);
  if (literals > 286 || (distances > 30 && !isDeflate64)) return Status.DAMAGED;
  if (isPastEnd(bit + 3 * codeLengths)) return NEEDS_INPUT;

  hasFixedCodes = false;
  memory.fill(LENGTHS, 0, CODE_LENGTH_SYMBOLS);
  for (let rank: u32 = 0; rank < codeLengths; rank++, bit += 3) {
    store<u8>(LENGTHS + symbolInOrder(rank), <u8>(bitsAt(bit) & 7));
  }
  if (!buildTable(DISTANCES, CODE_LENGTH_BITS, LENGTHS, CODE_LENGTH_SYMBOLS, OF_CODE_LENGTHS))
    return Status.DAMAGED;
  const status = readLengths(bit, literals + distances);
  if (status !== IN_PROGRESS) return status;
  const canEnd = load<u8>(LENGTHS + 256) !== 0;
  return canEnd && buildBoth(literals, distances) ? IN_PROGRESS : Status.DAMAGED;
}

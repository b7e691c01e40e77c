// A job's result as the hosts pass it on. This file is not compiled into the kernel.

import { extended, NO_TABLE, outcomeOf, type Table, tableFrom } from "./csv/merge.ts";
import {
  FIELD_BYTES,
  FIELD_CHAIN,
  FIELD_CHARS,
  FIELD_COLUMN,
  FIELD_DELIMITER,
  FIELD_ERROR,
  FIELD_FIRST_LINE,
  FIELD_FIRST_SEAM,
  FIELD_FIRST_TAB,
  FIELD_INVALID,
  FIELD_IS_CHAIN_WHOLE,
  FIELD_IS_FINAL,
  FIELD_LINES,
  FIELD_LINKS,
  FIELD_LONE_RETURNS,
  FIELD_LOOKS_LIKE,
  FIELD_MODE,
  FIELD_OWED_CHAIN,
  FIELD_OWED_LINKS,
  FIELD_PACKING,
  FIELD_SIGNS,
  FIELD_SIZE,
  FIELD_STORED,
  FIELD_TRAILING,
  FIELD_VERDICTS,
  FIELD_WIDEST,
  FIELD_WORDS,
  MODE_WITH_TABLE,
  MOST_VERDICTS,
  PACKING_FORMAT,
} from "./protocol.ts";

/** As src/kernel/unpack/chain.ts reports it. */
export interface Chain {
  value: number;
  links: number;
  /** It starts with its stream, and not with the range. */
  isWhole: boolean;
  /** What the chain before the range must be; each is negative if anything will do. */
  owedValue: number;
  owedLinks: number;
}

const NO_CHAIN: Chain = { value: 0, links: 0, isWhole: true, owedValue: -1, owedLinks: -1 };

function chainFrom(field: (index: number) => number): Chain {
  return {
    value: field(FIELD_CHAIN),
    links: field(FIELD_LINKS),
    isWhole: field(FIELD_IS_CHAIN_WHOLE) !== 0,
    owedValue: field(FIELD_OWED_CHAIN),
    owedLinks: field(FIELD_OWED_LINKS),
  };
}

function joinedChain(left: Chain, right: Chain): Chain {
  if (right.isWhole) return right;
  const turn = right.links % 32;
  const turned = turn === 0 ? left.value : (left.value << turn) | (left.value >>> (32 - turn));
  return { ...left, value: (turned ^ right.value) >>> 0, links: left.links + right.links };
}

/** Whether `left` is what the summary of a stream that ends in `right` needs before it. */
export function isChainSound(left: Chain, { owedValue, owedLinks }: Chain): boolean {
  return (owedValue < 0 || owedValue === left.value) && (owedLinks < 0 || owedLinks === left.links);
}

/** What the kernel found in a range of an input, taken to start in column 0. */
export interface Tally {
  /** Of the content, which is unpacked if need be. */
  bytes: number;
  lines: number;
  words: number;
  chars: number;

  /** The widest line, apart from the first and perhaps the last. */
  widest: number;
  /** Where the range ends. */
  column: number;
  /** The width of the first line; -1 if it has not ended. */
  firstLine: number;
  /** The width before the first tab of the first line; -1 if it has none. */
  firstTab: number;

  /** Under MODE_WITH_TABLE. Unless the range starts the input, `lines` lacks its records. */
  table: Table;

  /** Bytes that are in no character. Meaningful only once every range is merged. */
  invalid: number;
  /** Bytes of UTF-8 that are in a character and not its first. */
  trailing: number;
  /** A bit for each of the first runs of invalid bytes, set if it reads as Western text; and a one above them all. */
  verdicts: number;
  /** Zero unless they are most of the line ends at the start. */
  loneReturns: number;
  looksLike: number;
  signs: number;

  /** How to count what follows, as settled by the start of the input. */
  mode: number;
  delimiter: number;
  /** As FIELD_PACKING. */
  packing: number;
  chain: Chain;
  /** Where a range of compressed members found the first; -1 if it found none. */
  firstSeam: number;
  /** The bytes that were read; for such a range, those from its first seam to the next range's. */
  stored: number;
  /** Under MODE_TELL_SIZE, the size that the system states; otherwise zero. */
  statedSize: number;
  /** Nothing of the input is left to count. */
  isFinal: boolean;
  /** What cut the range short, or zero. */
  error: number;
}

export function tallyFrom(field: (index: number) => number): Tally {
  const mode = field(FIELD_MODE);
  const packing = field(FIELD_PACKING);
  return {
    bytes: field(FIELD_BYTES),
    lines: field(FIELD_LINES),
    words: field(FIELD_WORDS),
    chars: field(FIELD_CHARS),
    widest: field(FIELD_WIDEST),
    column: field(FIELD_COLUMN),
    firstLine: field(FIELD_FIRST_LINE),
    firstTab: field(FIELD_FIRST_TAB),
    table: (mode & MODE_WITH_TABLE) === 0 ? NO_TABLE : tableFrom(field, mode),
    invalid: field(FIELD_INVALID),
    trailing: field(FIELD_TRAILING),
    verdicts: Math.max(field(FIELD_VERDICTS), 1),
    loneReturns: field(FIELD_LONE_RETURNS),
    looksLike: field(FIELD_LOOKS_LIKE),
    signs: field(FIELD_SIGNS),
    mode,
    delimiter: field(FIELD_DELIMITER),
    packing,
    chain: packing === 0 ? NO_CHAIN : chainFrom(field),
    firstSeam: field(FIELD_FIRST_SEAM),
    stored: field(FIELD_STORED),
    statedSize: field(FIELD_SIZE),
    isFinal: field(FIELD_IS_FINAL) !== 0,
    error: field(FIELD_ERROR),
  };
}

/** Each verdict is one more bit at the low end, while there is room. */
function joinedVerdicts(left: number, right: number): number {
  let scale = 1;
  while (2 * scale <= right) scale *= 2;
  let joined = left;
  for (scale /= 2; scale >= 1 && joined < 2 ** MOST_VERDICTS; scale /= 2) {
    joined = 2 * joined + (Math.floor(right / scale) % 2);
  }
  return joined;
}

function nextTabStop(column: number): number {
  return column - (column % 8) + 8;
}

/** Where `column` of a range's first line falls when the range starts in column `start`. */
function shifted(range: Tally, column: number, start: number): number {
  if (range.firstTab < 0) return start + column;
  return nextTabStop(start + range.firstTab) + column - nextTabStop(range.firstTab);
}

/** The tally of two adjacent ranges taken as one. With a table, `left` must start the input. */
export function merge(left: Tally, right: Tally): Tally {
  const leftHasBreak = left.firstLine >= 0;
  const rightHasBreak = right.firstLine >= 0;
  const joined = shifted(right, rightHasBreak ? right.firstLine : right.column, left.column);
  const firstTabIsRight = !leftHasBreak && left.firstTab < 0 && right.firstTab >= 0;
  const hasTable = (left.mode & MODE_WITH_TABLE) !== 0;
  const table = hasTable ? extended(left.table, right.table, left.mode) : NO_TABLE;
  const moreLines = hasTable ? outcomeOf(table).records - outcomeOf(left.table).records : 0;
  return {
    bytes: left.bytes + right.bytes,
    lines: left.lines + right.lines + moreLines,
    words: left.words + right.words,
    chars: left.chars + right.chars,
    widest: Math.max(left.widest, right.widest, leftHasBreak ? joined : 0),
    column: rightHasBreak ? right.column : joined,
    firstLine: !leftHasBreak && rightHasBreak ? joined : left.firstLine,
    firstTab: firstTabIsRight ? left.column + right.firstTab : left.firstTab,
    table,
    invalid: left.invalid + right.invalid,
    trailing: left.trailing + right.trailing,
    verdicts: joinedVerdicts(left.verdicts, right.verdicts),
    loneReturns: left.loneReturns + right.loneReturns,
    looksLike: left.looksLike,
    signs: left.signs | right.signs,
    mode: left.mode,
    delimiter: left.delimiter,
    packing: right.packing === 0 ? left.packing : right.packing,
    chain: joinedChain(left.chain, right.chain),
    firstSeam: left.firstSeam,
    stored: left.stored + right.stored,
    statedSize: left.statedSize,
    isFinal: right.isFinal,
    error: left.error !== 0 ? left.error : right.error,
  };
}

export function widestLine(tally: Tally): number {
  return Math.max(tally.widest, tally.firstLine, tally.column);
}

/** The format that was unpacked; zero if the input was counted as it is stored. */
export function unpackedFrom({ packing }: Tally): number {
  return packing & PACKING_FORMAT;
}

// A tally is a job's result, as the hosts pass it on; and tallies of adjacent ranges can be merged.

import * as Field from "../kernel/protocol/field.ts";
import { MOST_VERDICTS } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import * as Next from "../kernel/protocol/next.ts";
import * as Status from "../kernel/protocol/status.ts";
import { joinedSummary, NO_SUMMARY, shiftedCrc, summaryFrom } from "./digests.ts";
import { extendedJson, jsonLinesFrom } from "./json-lines.ts";
import { extended, NO_TABLE, outcomeOf, tableFrom } from "./tables.ts";

/** What the kernel found in a range of an input, taken to start in column 0. */
export type Tally = ReturnType<typeof tallyFrom>;

export function tallyFrom(field: (index: number) => number) {
  const mode = field(Field.MODE);
  const unpackedFormat = field(Field.UNPACKED_FORMAT);
  return {
    /** The size of the content, after any unpacking. */
    bytes: field(Field.BYTES),
    lines: field(Field.LINES),
    words: field(Field.WORDS),
    chars: field(Field.CHARS),

    /** The width of the widest line, leaving out the first line and an unfinished last one. */
    widest: field(Field.WIDEST),
    /** The column at which the range ends. */
    column: field(Field.COLUMN),
    /** The width of the first line; -1 if it has not ended. */
    firstLine: field(Field.FIRST_LINE),
    /** The width before the first tab of the first line; -1 if it has none. */
    firstTab: field(Field.FIRST_TAB),

    /**
     * Set only under Mode.WITH_TABLE. A later range's records are only in here, and not in `lines`, until the
     * merge knows which state it started in.
     */
    table: (mode & Mode.WITH_TABLE) === 0 ? NO_TABLE : tableFrom(field),
    json: (mode & Mode.CHECK_JSON) === 0 ? undefined : jsonLinesFrom(field),

    /** Bytes that are in no character. Meaningful only once every range is merged. */
    invalid: field(Field.INVALID),
    /** Bytes of UTF-8 that are in a character and not its first. */
    trailing: field(Field.TRAILING),
    /**
     * One bit for each of the first runs of invalid bytes, set if that run reads as Western text. An extra 1
     * stands above the highest, so that their number can be told.
     */
    verdicts: Math.max(field(Field.VERDICTS), 1),
    /** The CRs that no LF follows. They are counted only if they are most of the line ends at the start. */
    loneReturns: field(Field.LONE_RETURNS),
    /** A Format value; or an Encoding value, for UTF-16 or UTF-32 without a mark. */
    looksLike: field(Field.LOOKS_LIKE),
    /** Any of the Sign flags. */
    signs: field(Field.SIGNS),

    /** The mode in which to count the rest of the input, as its start has settled. */
    mode,
    /** The Format that was unpacked; zero if the input was counted as it is stored. */
    unpackedFormat,
    /** As in a job, for the stream that is open at the end. */
    streamSetting: unpackedFormat === 0 ? 0 : field(Field.STREAM_SETTING),
    summary: unpackedFormat === 0 ? NO_SUMMARY : summaryFrom(field),
    /** Offsets in the file, in bits: where a scout started, and where a job stopped at one of gzip's blocks. Otherwise zero. */
    firstBit: unpackedFormat === 0 ? 0 : field(Field.FIRST_BIT),
    lastBit: unpackedFormat === 0 ? 0 : field(Field.LAST_BIT),
    /** For a zip's entry, the CRC of its content. */
    crc: field(Field.CRC),
    /** The offset of the first member that a range of a compressed file found; -1 if it found none. */
    firstBoundary: field(Field.FIRST_BOUNDARY),
    /**
     * How many bytes were read from the file. For a range of a compressed file, those from its first boundary
     * to the next range's.
     */
    stored: field(Field.STORED),
    /** Under Flag.TELL_SIZE, the size that the system states; otherwise zero. */
    statedSize: field(Field.STATED_SIZE),
    /** A Next value. */
    next: field(Field.NEXT),
    /** A Status value, which is not OK if something cut the range short; and its detail, if it has one. */
    status: field(Field.STATUS),
    detail: field(Field.DETAIL),
  };
}

/** That of an input that has not been read. */
export function emptyTally(): Tally {
  return tallyFrom(() => 0);
}

/** Appends the verdicts on the right to those on the left, one bit at a time, while there is room. */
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

/**
 * A range measures its first line as if that began in column 0. This gives where `column` of that line
 * really falls if it began in column `start`: everything shifts, but the first tab snaps to a tab stop.
 */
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
  const hasTable = (left.mode & Mode.WITH_TABLE) !== 0;
  const table = hasTable ? extended(left.table, right.table, left.mode) : NO_TABLE;
  const moreLines = hasTable ? outcomeOf(table).records - outcomeOf(left.table).records : 0;
  const failed = left.status === Status.OK ? right : left;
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
    json:
      left.json === undefined || right.json === undefined
        ? left.json
        : extendedJson(left.json, right.json),
    invalid: left.invalid + right.invalid,
    trailing: left.trailing + right.trailing,
    verdicts: joinedVerdicts(left.verdicts, right.verdicts),
    loneReturns: left.loneReturns + right.loneReturns,
    looksLike: left.looksLike,
    signs: left.signs | right.signs,
    mode: left.mode,
    unpackedFormat: right.unpackedFormat || left.unpackedFormat,
    streamSetting: right.unpackedFormat === 0 ? left.streamSetting : right.streamSetting,
    summary: joinedSummary(left.summary, right.summary, right.unpackedFormat),
    firstBit: left.firstBit,
    lastBit: right.lastBit,
    crc: left.crc === 0 ? right.crc : (shiftedCrc(left.crc, right.bytes) ^ right.crc) >>> 0,
    firstBoundary: left.firstBoundary,
    stored: left.stored + right.stored,
    statedSize: left.statedSize,
    next: right.next,
    status: failed.status,
    detail: failed.detail,
  };
}

/** Whether more of the input is to be counted, in ranges. */
export function hasRest({ next, status }: Tally): boolean {
  return next >= Next.PLAIN_RANGES && status === Status.OK;
}

export function widestLine(tally: Tally): number {
  return Math.max(tally.widest, tally.firstLine, tally.column);
}

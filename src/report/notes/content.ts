// Notes on what kind of file an input is, and on its lines and words.

import { hasArchiveEnding } from "../../inputs/archive/endings.ts";
import { isFound } from "../../inputs/input.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Encoding from "../../kernel/protocol/encoding.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import { lowerCase } from "../../text/ascii.ts";
import { unitSize } from "../../text/encodings.ts";
import { FETCH_LFS, formatOf, isPacking } from "../../text/formats.ts";
import { item } from "../../text/item.ts";
import { archiveAdvice, canBeReadAgain, PDFTOTEXT, pandoc, throughFilter } from "./advice.ts";
import { isArchive, notCompressedNote, unknownPackingNote } from "./archives.ts";
import {
  FORMAT,
  type InputNote,
  LAST_RESORT,
  LONE_RETURN,
  NO_INPUT,
  note,
  SIGN,
  type Subject,
} from "./note.ts";

function isStoredPacked(tally: Tally): boolean {
  return isPacking(tally.looksLike) && tally.next !== Next.SKIP && tally.unpackedFormat === 0;
}

function canUnpack(format: number): boolean {
  return formatOf(format).kind === "unpacked";
}

/** Many controls are no sign of a binary file where they part the fields. */
function isBinaryTable({ settings, tally }: Subject): boolean {
  const { delimiter } = settings.options;
  const isWide = unitSize(tally.mode & Mode.ENCODING) > 1;
  const isPartedByControl = delimiter > 0 && delimiter < 0x20 && delimiter !== 0x09;
  const isBinary = tally.looksLike === Format.BINARY && !isWide && !isPartedByControl;
  return isBinary && (tally.mode & Mode.RECORDS) !== 0;
}

/** Whether the counts are of text in the encoding that it was read in. */
export function isText(subject: Subject): boolean {
  const { looksLike, mode, next } = subject.tally;
  const encoding = mode & Mode.ENCODING;
  const { kind } = formatOf(looksLike);
  if (next === Next.SKIP || (kind !== "text" && kind !== "binary")) return false;
  if (isBinaryTable(subject)) return false;
  return looksLike === Format.PLAIN || (encoding !== Encoding.UTF8 && encoding !== Encoding.BYTES);
}

/** The name's last ending in lower case, without its dot. That of an unpacked file is the one before. */
function endingOf({ input, tally }: Subject): string {
  const parts = lowerCase(input.name).split(".");
  const place = parts.length - (tally.unpackedFormat === 0 ? 1 : 2);
  return place > 0 ? item(parts, place) : "";
}

/** The command that prints a document's text, or "". */
function converterFor(subject: Subject): string {
  const { looksLike } = subject.tally;
  const ending = endingOf(subject);
  if (!canBeReadAgain(subject.input)) return "";
  if (looksLike === Format.PDF) return PDFTOTEXT;
  if (looksLike === Format.RTF) return pandoc("rtf");
  return looksLike === Format.ZIP && ["docx", "odt", "epub"].includes(ending) ? pandoc(ending) : "";
}

function holdsTables(subject: Subject): boolean {
  const { looksLike } = subject.tally;
  if (looksLike === Format.OLD_OFFICE) return endingOf(subject) === "xls";
  if (looksLike === Format.ZIP) return endingOf(subject) === "xlsx";
  return looksLike === Format.PARQUET || looksLike === Format.ARROW;
}

function documentAdvice(subject: Subject): string {
  const { settings, input, tally } = subject;
  // RTF has no NUL for -I to find.
  const canSkip = isFound(input) && !settings.options.skipsBinary && tally.looksLike !== Format.RTF;
  if (isArchive(input, tally)) {
    const command = `to count the files in it, ${archiveAdvice(settings, input, tally.looksLike, tally.unpackedFormat)}`;
    return canSkip ? `-I passes over such files; ${command}` : command;
  }
  const skipping = "to pass over such files, try -I";
  const converter = converterFor(subject);
  if (converter !== "") {
    return `${canSkip ? `${skipping}; ` : ""}to count its text, ${throughFilter(subject, converter)}`;
  }
  const first = holdsTables(subject) ? "export it as CSV first" : "extract its text first";
  return canSkip ? `${first}, or ${skipping}` : first;
}

export function contentNotes(): InputNote[] {
  return [
    note("compressed", FORMAT, ({ tally }) => {
      if (!isStoredPacked(tally) || !canUnpack(tally.looksLike)) return "";
      return `is ${formatOf(tally.looksLike).name} data, and was counted as stored; try -z`;
    }),
    note("needs-unpacker", FORMAT, (subject) => {
      const settings = subject.settings;
      const tally = subject.tally;
      const input = subject.input;
      if (
        tally.next === Next.SKIP &&
        (settings.options.archives ||
          (settings.options.decompress && hasArchiveEnding(input.name))) &&
        isArchive(input, tally)
      ) {
        return `is an archive, and was passed over; ${archiveAdvice(settings, input, tally.looksLike, tally.unpackedFormat)}`;
      }
      // Under -z, the user expects compressed text to be counted.
      const isMissed =
        tally.next === Next.SKIP && settings.options.decompress && isPacking(tally.looksLike);
      if (!isMissed && (!isStoredPacked(tally) || canUnpack(tally.looksLike))) return "";
      const type = formatOf(tally.looksLike);
      const text = isMissed
        ? `holds ${type.name} data, and was passed over`
        : `is ${type.name} data, and was counted as stored`;
      return `${text}; ${throughFilter(subject, type.unpacker)}`;
    }),
    note("compressed-twice", FORMAT, (subject) => {
      const tally = subject.tally;
      if (!isPacking(tally.looksLike) || tally.next === Next.SKIP || isStoredPacked(tally))
        return "";
      const type = formatOf(tally.looksLike);
      const text = `unpacks to ${type.name} data, which was counted as it is; unpack that too`;
      return `${text}; ${throughFilter(subject, type.unpacker)}`;
    }),
    note("not-plain-text", FORMAT, (subject) => {
      const looksLike = subject.tally.looksLike;
      const next = subject.tally.next;
      if (next === Next.SKIP) return "";
      if (isBinaryTable(subject))
        return "is binary data, not CSV; name the control that parts its fields with --delimiter, or export it as text first";
      if (formatOf(looksLike).kind !== "document") return "";
      const verb = subject.tally.unpackedFormat === 0 ? "is" : "unpacks to";
      if (looksLike === Format.LFS_POINTER) {
        return `${verb} ${FETCH_LFS}`;
      }
      const kind =
        looksLike === Format.ZIP
          ? "a zip archive (as .docx, .xlsx, .odt and .epub are)"
          : formatOf(looksLike).name;
      return `${verb} ${kind}, not plain text; ${documentAdvice(subject)}`;
    }),
    notCompressedNote(),
    note("cr-line-ends", LONE_RETURN, (subject) => {
      const lines = subject.tally.lines;
      const loneReturns = subject.tally.loneReturns;
      if (loneReturns <= lines || !isText(subject)) return "";
      const which = lines === 0 ? "lines" : "most lines";
      return `${which} end in CR only, and were not counted; try --logical-lines`;
    }),
  ];
}

export function lastNotes(): InputNote[] {
  return [
    note("cjk-words", SIGN, (subject) => {
      const signs = subject.tally.signs;
      const mode = subject.tally.mode;
      // Read as UTF-16, pairs of ASCII letters are Han.
      if ((signs & (Sign.MOSTLY_HAN | Sign.ASCII_IN_UTF16)) !== Sign.MOSTLY_HAN || !isText(subject))
        return "";
      const mend = (mode & Mode.ENCODING) === Encoding.BYTES ? "--cjk --encoding=utf-8" : "--cjk";
      return `Chinese and Japanese put no spaces between words; try ${mend}`;
    }),
    note("no-end-block", SIGN, ({ tally }) =>
      (tally.signs & Sign.NO_END_BLOCK) === 0 || tally.next === Next.SKIP
        ? ""
        : "lacks bgzip's end-of-file block, so it may be cut off",
    ),
    note(
      "no-operand",
      NO_INPUT,
      () => "is empty, and -r was given no directory; to count this one, try .",
    ),
    unknownPackingNote(),
    note("binary", LAST_RESORT, ({ settings, input, tally }) => {
      const hasOnlyBytes = (settings.mode & Mode.SNIFF) === 0;
      // In JSON Lines, a NUL is a broken record.
      if (tally.next === Next.SKIP || hasOnlyBytes || tally.json !== undefined) return "";
      if ((tally.signs & Sign.BINARY) !== 0)
        return `is binary, and was counted as text${isFound(input) ? "; to pass over such files, try -I" : ""}`;
      if ((tally.signs & Sign.NUL) === 0) return "";
      return "has NUL bytes, as a crash or an unfinished download leaves, so it may be damaged";
    }),
    note("open-line", LAST_RESORT, (subject) => {
      const signs = subject.tally.signs;
      const isWanted = subject.settings.options.strict || !isFound(subject.input);
      const isLost = (signs & Sign.OPEN_LINE) !== 0 && (subject.tally.mode & Mode.LINES) !== 0;
      if (!isLost || !isWanted || !isText(subject)) return "";
      const text = "may be cut off: the last line has no end, and was not counted";
      if ((signs & Sign.STARTS_AS_JSON) === 0)
        return `${text}; if it is whole, try --logical-lines`;
      return `${text}; to count it and check it, try --jsonl`;
    }),
  ];
}

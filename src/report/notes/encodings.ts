// Notes on text that was read in the wrong encoding.

import type { Tally } from "../../jobs/tally.ts";
import * as Encoding from "../../kernel/protocol/encoding.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Sign from "../../kernel/protocol/sign.ts";
import { upperCase } from "../../text/ascii.ts";
import { encodingName } from "../../text/encodings.ts";
import { formatOf } from "../../text/formats.ts";
import { ICONV, throughFilter, withOptions } from "./advice.ts";
import { isText } from "./content.ts";
import { DIAGNOSIS, FORMAT, type InputNote, note, SIGN, type Subject } from "./note.ts";

/** A range may end inside a character, which leaves up to so many bytes that seem invalid. */
const CUT_CHARACTER = 3;

/** A run of foreign bytes outweighs so many Western ones. */
const FOREIGN_WEIGHT = 8;

const WESTERN = "--encoding=windows-1252";

/**
 * Whether to advise Windows-1252. Most runs of invalid bytes must read as Western text, and there must be
 * little valid UTF-8, which that would misread.
 */
function isWestern(tally: Tally): boolean {
  let score = 0;
  for (let rest = tally.verdicts; rest > 1; rest = Math.floor(rest / 2))
    score += rest % 2 === 1 ? 1 : -FOREIGN_WEIGHT;
  return score > 0 && 8 * tally.trailing <= tally.invalid;
}

function isDiagnosed(subject: Subject): boolean {
  return (subject.tally.mode & Mode.DIAGNOSE) !== 0 && isText(subject);
}

function hasShifts(tally: Tally): boolean {
  return (tally.signs & Sign.SHIFTS) !== 0 && tally.trailing === 0;
}

function hasInvalid({ settings, tally }: Subject): boolean {
  if (settings.options.chars || settings.options.width) return tally.invalid > 0;
  // For --cjk only the start is checked, and Western words are counted right as they are.
  return tally.invalid > CUT_CHARACTER && !isWestern(tally);
}

export function encodingNotes(): InputNote[] {
  return [
    note("no-byte-order-mark", FORMAT, (subject) => {
      const looksLike = subject.tally.looksLike;
      const next = subject.tally.next;
      if (next === Next.SKIP || formatOf(looksLike).kind !== "text" || isText(subject)) return "";
      if (subject.settings.options.encoding !== undefined) return "";
      const name = encodingName(looksLike);
      return `looks like ${upperCase(name)} without a byte-order mark; ${withOptions(subject, `--encoding=${name}`)}`;
    }),
    note("mixed-encodings", SIGN, (subject) => {
      const hasAscii = (subject.tally.signs & Sign.ASCII_IN_UTF16) !== 0;
      if (!hasAscii || !isText(subject) || subject.settings.options.encoding !== undefined)
        return "";
      const text = "starts as UTF-16, but also has lines of plain ASCII, which were misread";
      return `${text}; for the lines, ${withOptions(subject, "--encoding=bytes")}`;
    }),
    note("iso-2022", DIAGNOSIS, (subject) => {
      if (!isDiagnosed(subject) || !hasShifts(subject.tally)) return "";
      const text = "has the escapes of ISO-2022-JP or its kin, and was counted as ASCII";
      return `${text}; ${throughFilter(subject, ICONV)}`;
    }),
    note("legacy-locale", DIAGNOSIS, (subject) => {
      const tally = subject.tally;
      if (!isDiagnosed(subject) || hasShifts(tally)) return "";
      if ((tally.mode & Mode.ENCODING) !== Encoding.BYTES || tally.invalid + tally.trailing <= 0)
        return "";
      const text = "bytes were counted, not characters, as the locale is not UTF-8";
      if (tally.invalid <= 0) return `${text}; try --encoding=utf-8`;
      if (isWestern(tally)) return `${text}; ${withOptions(subject, WESTERN)}`;
      return `${text}; ${throughFilter(subject, ICONV)}`;
    }),
    note("invalid-text", DIAGNOSIS, (subject) => {
      const tally = subject.tally;
      const encoding = tally.mode & Mode.ENCODING;
      if (!isDiagnosed(subject) || hasShifts(tally)) return "";
      if (encoding === Encoding.BYTES || !hasInvalid(subject)) return "";
      const text = `invalid ${upperCase(encodingName(encoding))} was not counted as characters`;
      if (encoding !== Encoding.UTF8) {
        return `${text}; if the text has another encoding, name it with --encoding`;
      }
      if (isWestern(tally)) {
        return `${text}; it reads as Western text, so ${withOptions(subject, WESTERN)}`;
      }
      const guess = "if it is Shift-JIS, GBK, EUC, Big5 or the like";
      return `${text}; ${guess}, ${throughFilter(subject, ICONV)}`;
    }),
  ];
}

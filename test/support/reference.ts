// The counting rules written the plain way, a character at a time, to judge the kernel by. It
// shares only the width of a code point with the product.

import { displayWidth } from "../../build/kernel/display-width.ts";

const ASCII_SPACE = /[\t-\r ]/;
const SPACE = /[\t-\r \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]/;
const NO_BREAK_SPACE = /[\u00a0\u2007\u202f\u2060]/;
const CJK =
  /[\u2e80-\u2fdf\u3001-\u312f\u3190-\u31ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff9f\u{20000}-\u{3ffff}]/u;
const WINDOWS_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Table 3-7 of the Unicode standard, or else one stray byte. */
const UTF8_SEQUENCE = new RegExp(
  [
    "([^\\x80-\\xff]|[\\xc2-\\xdf]T|\\xe0[\\xa0-\\xbf]T|[\\xe1-\\xec\\xee\\xef]TT|\\xed[\\x80-\\x9f]T",
    "\\xf0[\\x90-\\xbf]TT|[\\xf1-\\xf3]TTT|\\xf4[\\x80-\\x8f]TT)|[^]",
  ]
    .join("|")
    .replaceAll("T", "[\\x80-\\xbf]"),
  "g",
);

const MARKS = [
  ["utf-8", "efbbbf"],
  ["utf-32le", "fffe0000"],
  ["utf-32be", "0000feff"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
];

function fromUnits(bytes, size, isBig) {
  const units = [];
  for (let at = 0; at + size <= bytes.length; at += size) {
    units.push(isBig ? bytes.readUIntBE(at, size) : bytes.readUIntLE(at, size));
  }
  const isCutOff = bytes.length % size !== 0;
  const points =
    size === 4
      ? units
      : [...units.map((unit) => String.fromCharCode(unit)).join("")].map((c) => c.codePointAt(0));
  const characters = points.map((point) =>
    point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? null : String.fromCodePoint(point),
  );
  return isCutOff ? [...characters, null] : characters;
}

/** The characters, with null for anything invalid. */
export function decode(bytes, encoding) {
  if (encoding.startsWith("utf-16")) return fromUnits(bytes, 2, encoding.endsWith("be"));
  if (encoding.startsWith("utf-32")) return fromUnits(bytes, 4, encoding.endsWith("be"));
  const raw = bytes.toString("latin1");
  if (encoding === "windows-1252")
    return [...raw].map((c) => WINDOWS_HIGH[c.charCodeAt(0) - 0x80] ?? c);
  if (encoding !== "utf-8") return [...raw];
  return Array.from(raw.matchAll(UTF8_SEQUENCE), ([, valid]) =>
    valid === undefined ? null : Buffer.from(valid, "latin1").toString(),
  );
}

export function encode(text, encoding) {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  if (encoding.startsWith("utf-32")) {
    const units = Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);
    return encoding.endsWith("be") ? units.swap32() : units;
  }
  const byteOf = (c) =>
    WINDOWS_HIGH.includes(c) ? 0x80 + WINDOWS_HIGH.indexOf(c) : c.charCodeAt(0);
  return Buffer.from([...text].map(byteOf));
}

function separates(character, encoding, posix) {
  if (character === null) return false;
  if (encoding === "bytes") return ASCII_SPACE.test(character);
  return SPACE.test(character) || (!posix && NO_BREAK_SPACE.test(character));
}

function columnAfter(column, character, encoding) {
  if (character === "\n" || character === "\r" || character === "\f") return 0;
  if (character === "\t") return column + 8 - (column % 8);
  if (character === null || (encoding === "bytes" && character > "~")) return column;
  return column + displayWidth(character.codePointAt(0));
}

function logicalLines(characters) {
  const text = characters.map((character) => character ?? "?").join("");
  return text.split(/\r\n|\r|\n/).length - (text === "" || /[\r\n]$/.test(text) ? 1 : 0);
}

export function referenceCounts(bytes, rules = {}) {
  const { posix = false, logical = false, marks = false, cjk = false } = rules;
  const start = bytes.toString("hex", 0, 4);
  const mark = marks ? MARKS.find(([, hex]) => start.startsWith(hex)) : undefined;
  const encoding = mark?.[0] ?? rules.encoding ?? "utf-8";
  const characters = decode(bytes.subarray(mark ? mark[1].length / 2 : 0), encoding);

  const counts = { lines: 0, words: 0, chars: 0, bytes: bytes.length, maxLineLength: 0 };
  let inWord = false;
  let column = 0;
  for (const character of characters) {
    const isSeparator = separates(character, encoding, posix);
    const standsAlone = cjk && CJK.test(character ?? "");
    if (standsAlone || (!isSeparator && !inWord)) counts.words++;
    inWord = !isSeparator && !standsAlone;
    if (character === "\n") counts.lines++;
    if (character !== null) counts.chars++;
    column = columnAfter(column, character, encoding);
    counts.maxLineLength = Math.max(counts.maxLineLength, column);
  }
  if (logical) counts.lines = logicalLines(characters);
  return counts;
}

/** The lines that --skip-blank and --comment leave. */
export function referenceKeptLines(text, { skipsBlank = false, prefixes = [] }) {
  const lines = text.split(/\r\n|\r|\n/);
  if (lines.at(-1) === "") lines.pop();
  const isComment = (line) =>
    prefixes.some((prefix) => line.replace(/^[ \t]+/, "").startsWith(prefix));
  return lines.filter((line) => !isComment(line) && !(skipsBlank && /^[ \t\v\f]*$/.test(line)))
    .length;
}

export const RULES = ["standard", "spaced", "backslash", "none", "escaped"];

/**
 * Each record's fields and its text; and whether anything but spaces stood between a closing quote
 * and its field's end.
 */
export function referenceTable(
  text,
  delimiter,
  rule = "standard",
  prefixes = [],
  keepsFields = true,
) {
  const records = [];
  let hasStray = false;
  let place = "between records";
  let isEscaped = false;
  let at = 0;
  let record = { fields: [""], text: "" };
  let recordStart = 0;
  const hasQuotes = rule !== "none" && rule !== "escaped";
  const hasEscapes = rule === "backslash" || rule === "escaped";
  const keep = (character) => {
    if (keepsFields) record.fields[record.fields.length - 1] += character;
  };
  for (const character of text) {
    const isReturn = character === "\r" && (rule !== "escaped" || text[at + 1] === "\n");
    const endsLine = character === "\n" || isReturn;
    if (place === "between records" && prefixes.some((prefix) => text.startsWith(prefix, at)))
      place = "in a comment";
    at += character.length;
    if (place === "in a comment" || (place === "between records" && endsLine)) {
      if (endsLine) place = "between records";
      continue;
    }
    const isAtStart = place === "between records" || place === "at a field's start";
    const isClosed = place === "after a quote" || place === "after a quote and spaces";
    const isQuote = character === '"' && hasQuotes;
    const escapes = character === "\\" && hasEscapes;
    if (place === "between records") {
      record = { fields: [""], text: "" };
      recordStart = at - character.length;
      records.push(record);
    }
    if (isEscaped) {
      isEscaped = false;
      keep(character);
    } else if (escapes && place !== "after a quote") {
      isEscaped = true;
      hasStray ||= isClosed;
      if (place !== "in quotes") place = "in a field";
    } else if (place === "in quotes") {
      if (isQuote) place = "after a quote";
      else keep(character);
    } else if (endsLine) place = "between records";
    else if (character === delimiter) {
      record.fields.push("");
      place = "at a field's start";
    } else if (isQuote && (isAtStart || place === "after a quote")) {
      if (!isAtStart) keep(character);
      place = "in quotes";
    } else if (character === " " && isClosed) place = "after a quote and spaces";
    else if (character === " " && isAtStart && rule === "spaced") place = "at a field's start";
    else {
      hasStray ||= isClosed;
      keep(character);
      place = "in a field";
    }
    if (place === "between records") record.text = text.slice(recordStart, at - 1);
  }
  if (place !== "between records" && place !== "in a comment")
    record.text = text.slice(recordStart);
  return { records, hasStray };
}

export const isBlankRecord = ({ fields }) => /^[\t-\r ]*$/.test(fields.join(""));

export function referenceRecords(text, delimiter, rule) {
  return referenceTable(text, delimiter, rule, [], false).records.length;
}

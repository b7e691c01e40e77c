// JSON Lines for the tests, and the rules for them as docs/reference.md words them.

import * as fc from "fast-check";

const isBlank = (line) => /^[ \t\v\f]*$/.test(line);

/** The offset after the bracket that closes the first byte of the line, or -1. */
function endOfFirstValue(line) {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < line.length; at++) {
    if (line[at] === "\\") at++;
    else if (line[at] === '"') isInString = !isInString;
    else if (!isInString && "{[".includes(line[at])) depth++;
    else if (!isInString && "}]".includes(line[at]) && --depth === 0) return at + 1;
  }
  return -1;
}

export function isWhole(line) {
  const record = line.replace(/^[ \t\v\f]+/, "");
  const end = /^[{[]/.test(record) ? endOfFirstValue(record) : -1;
  return end > 0 && isBlank(record.slice(end)) && !record.includes("\0");
}

/** The records, how many are broken, and the line of the first of those; or zero. */
export function referenceJsonLines(text) {
  const lines = text.split(/\r\n|\r|\n/);
  const areBroken = lines.map((line) => !isBlank(line) && !isWhole(line));
  return {
    records: lines.filter((line) => !isBlank(line)).length,
    broken: areBroken.filter(Boolean).length,
    first: areBroken.indexOf(true) + 1,
  };
}

const firstLineOf = (text) => text.replace(/^[ \t-\r]+/, "").split(/[\r\n]/)[0];

export function startsAsJson(text) {
  const line = firstLineOf(text);
  const isField = endOfFirstValue(line) > 0 && /^ *[,;\t|]/.test(line.slice(endOfFirstValue(line)));
  return /^[ \t-\r]*(\{[ \t-\r]*["}]|\[[ \t-\r]*[{["\]])/.test(text) && !isField;
}

export const isJsonLines = (text) => startsAsJson(text) || isWhole(firstLineOf(text));

const repeated = (texts, most) =>
  fc.tuple(fc.constantFrom(...texts), fc.nat(most)).map(([text, times]) => text.repeat(times));

const string = fc
  .array(fc.oneof(fc.constantFrom(...'"\\{}[]\n é😀x'), repeated(["\\", "x"], 150)), {
    maxLength: 6,
  })
  .map((pieces) => pieces.join(""));

const { container } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, string, fc.nat(), tie("container")),
  container: fc.oneof(
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(string, tie("value"), { maxKeys: 3 }),
  ),
}));

export const validRecord = container.map((value) => JSON.stringify(value));

const cutRecord = fc
  .tuple(validRecord, fc.nat())
  .map(([text, place]) => text.slice(0, 1 + (place % (text.length - 1))).toWellFormed());
const joinedRecords = fc.tuple(validRecord, validRecord).map((pair) => pair.join(""));

/** What a writer that fails leaves. */
export const damagedRecord = fc.oneof(cutRecord, joinedRecords);

const noise = fc
  .array(fc.oneof(fc.constantFrom(...'{}[]{}"\\ \t\fx,;|\0'), repeated([..."[] \\"], 140)), {
    maxLength: 8,
  })
  .map((pieces) => pieces.join(""));

const blanks = fc.oneof(
  { arbitrary: fc.constant(""), weight: 8 },
  { arbitrary: repeated([..." \t\v"], 140), weight: 1 },
);

const line = fc
  .tuple(
    blanks,
    fc.oneof(
      { arbitrary: validRecord, weight: 24 },
      { arbitrary: fc.constant(""), weight: 3 },
      { arbitrary: damagedRecord, weight: 1 },
      { arbitrary: noise, weight: 2 },
      { arbitrary: fc.tuple(validRecord, noise).map((pair) => pair.join("")), weight: 1 },
    ),
    blanks,
    fc.constantFrom("\n", "\n", "\n", "\n", "\r\n", "\r\n", "\r"),
  )
  .map((parts) => parts.join(""));

/** Mostly sound, so that the fast path gets far before it meets a fault. */
export const hostileJsonLines = fc
  .tuple(
    fc.array(line, { maxLength: 25, size: "max" }),
    fc.oneof(fc.constant(""), validRecord, damagedRecord),
  )
  .map(([lines, last]) => lines.join("") + last);

export const hostileOpening = fc.tuple(noise, noise, line).map(([a, b, c]) => `${a}\n${b}${c}`);

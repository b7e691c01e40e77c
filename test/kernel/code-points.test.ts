import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import * as Field from "../../src/kernel/protocol/field.ts";
import * as Mode from "../../src/kernel/protocol/mode.ts";
import { input, kernel, tallyOf } from "../support/kernel.ts";

function* nonAsciiScalars() {
  for (let point = 0x80; point <= 0x10ffff; point++) {
    if (point < 0xd800 || point > 0xdfff) yield point;
  }
}

const { begin, feed, end } = kernel.exports;
const result = kernel.result();

/** It reads the three fields itself, since a whole tally for each of a million inputs would be slow. */
function betweenLetters(point, mode) {
  begin(mode);
  feed(input.write(`a${String.fromCodePoint(point)}b`));
  end(true);
  return { words: result[Field.WORDS], chars: result[Field.CHARS], column: result[Field.COLUMN] };
}

function separators(mode) {
  const found = [...nonAsciiScalars()].filter((point) => betweenLetters(point, mode).words === 2);
  return found.map((point) => point.toString(16)).join(" ");
}

test("exactly the listed code points separate words", () => {
  expect(separators(Mode.WORDS)).toBe(
    "a0 1680 2000 2001 2002 2003 2004 2005 2006 2007 2008 2009 200a 2028 2029 202f 205f 2060 3000",
  );
  expect(separators(Mode.WORDS | Mode.POSIX)).toBe(
    "1680 2000 2001 2002 2003 2004 2005 2006 2008 2009 200a 2028 2029 205f 3000",
  );
});

test("exactly the listed ranges are words of their own", () => {
  const found = [...nonAsciiScalars()].filter(
    (point) => betweenLetters(point, Mode.WORDS | Mode.CJK).words === 3,
  );
  const edges = found.filter(
    (point, index) => found[index - 1] !== point - 1 || found[index + 1] !== point + 1,
  );
  expect(edges.map((point) => point.toString(16)).join(" ")).toBe(
    "2e80 2fdf 3001 312f 3190 31ff 3400 4dbf 4e00 9fff f900 faff fe30 fe4f ff01 ff9f 20000 3ffff",
  );
});

/** Where a glibc before 2.41 differs: it had another rule for ignorables, and an older Unicode. */
const CHANGED_SINCE =
  /[\u3164\uffa0\ufff9-\ufffb\u{13430}-\u{1343f}\u2630-\u2637\u268a-\u268f\u{1171e}\u{1d300}-\u{1d376}]/u;
const NO_WIDTH = 255;

/** Prints a byte for each code point: its width by the system's C library, or NO_WIDTH. */
const WCWIDTH = `import ctypes, locale, sys
locale.setlocale(locale.LC_ALL, "C.UTF-8")
wcwidth = ctypes.CDLL(None).wcwidth
sys.stdout.buffer.write(bytes(wcwidth(point) & 255 for point in range(0x110000)))`;

test("every code point is one character, as wide as the system's glibc says", () => {
  const widths = execFileSync("python3", ["-c", WCWIDTH], { maxBuffer: 2 ** 21 });
  let compared = 0;
  const wrong = [...nonAsciiScalars()].filter((point) => {
    const { chars, column } = betweenLetters(point, Mode.CHARS | Mode.WIDTH);
    const character = String.fromCodePoint(point);
    if (chars !== 3) return true;
    if (CHANGED_SINCE.test(character)) return false;
    // The others without a width are newer than this glibc.
    if (widths[point] === NO_WIDTH) return /[\p{Cc}\p{Cn}]/u.test(character) && column !== 2;
    compared++;
    return column !== 2 + widths[point];
  });
  expect(wrong).toEqual([]);
  expect(compared).toBeGreaterThan(270_000);
});

// From localedata/charmaps/UTF-8 in glibc, at Unicode 17.
test.each([
  [0, "\u0301\u200b\u200d\u2028\u0085\u1160\ufe0f\ufeff\u0378\u{e0001}\u3164\uffa0"],
  [1, "é\u00ad\u0600Ж…\ue000ｱ\u{1f1e6}\ufff9\ufffb\u{13430}\u{1343f}\u{1171e}"],
  [2, "日\u3000한\u1100Ａ\u3248\u4dc0😀\u{20000}\u115f\u2630\u268f\u{1d300}\u{1d376}"],
])("widths that glibc gives as %i", (width, characters) => {
  const widths = [...characters].map((each) => tallyOf(Buffer.from(each), Mode.WIDTH).column);
  expect(new Set(widths)).toEqual(new Set([width]));
});

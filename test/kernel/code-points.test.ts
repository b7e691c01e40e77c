import { expect, test } from "vitest";
import { displayWidth } from "../../build/kernel/display-width.ts";
import { MODE_CHARS, MODE_POSIX, MODE_WIDTH, MODE_WORDS } from "../../src/kernel/protocol.ts";
import { finish, kernel, tallyOf } from "../support/kernel.ts";

const input = Buffer.from(kernel.input.buffer, kernel.input.byteOffset, 16);

function* nonAsciiScalars() {
  for (let point = 0x80; point <= 0x10ffff; point++) {
    if (point < 0xd800 || point > 0xdfff) yield point;
  }
}

function betweenLetters(point, mode) {
  kernel.exports.begin(mode);
  kernel.exports.feed(input.write(`a${String.fromCodePoint(point)}b`));
  return finish();
}

function separators(mode) {
  const found = [...nonAsciiScalars()].filter((point) => betweenLetters(point, mode).words === 2);
  return found.map((point) => point.toString(16)).join(" ");
}

test("exactly the listed code points separate words", () => {
  expect(separators(MODE_WORDS)).toBe(
    "a0 1680 2000 2001 2002 2003 2004 2005 2006 2007 2008 2009 200a 2028 2029 202f 205f 2060 3000",
  );
  expect(separators(MODE_WORDS | MODE_POSIX)).toBe(
    "1680 2000 2001 2002 2003 2004 2005 2006 2008 2009 200a 2028 2029 205f 3000",
  );
});

test("every code point is one character, of the width in the table", () => {
  const wrong = [...nonAsciiScalars()].filter((point) => {
    const { chars, column } = betweenLetters(point, MODE_CHARS | MODE_WIDTH);
    return chars !== 3 || column !== 2 + displayWidth(point);
  });
  expect(wrong).toEqual([]);
});

test.each([
  [0, "\u0301\u200b\u200d\u2028\u0085\u1160\ufe0f\ufeff\u0378\u{e0001}"],
  [1, "é\u00ad\u0600Ж…\ue000ｱ\u{1f1e6}"],
  [2, "日\u3000한\u1100Ａ\u3248\u4dc0😀\u{20000}"],
])("widths that glibc gives as %i", (width, characters) => {
  const widths = [...characters].map((each) => tallyOf(Buffer.from(each), MODE_WIDTH).column);
  expect(new Set(widths)).toEqual(new Set([width]));
});

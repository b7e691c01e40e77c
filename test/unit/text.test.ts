import { execFileSync } from "node:child_process";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as Encoding from "../../src/kernel/protocol/encoding.ts";
import { decodeAt, encodeUtf8, INVALID } from "../../src/text/decode.ts";
import { encodingName, findEncoding, localeEncoding } from "../../src/text/encodings.ts";
import { quotedIfNeeded } from "../../src/text/shell-quote.ts";
import { encodedInput, hostileBytes, runs } from "../support/arbitraries.ts";
import { decode } from "../support/reference.ts";

test.each([
  ["plain-1.txt", "plain-1.txt"],
  ["caf\xc3\xa9", "caf\xc3\xa9"],
  ["a#~", "a#~"],
  ["", "''"],
  ["~a", "'~a'"],
  ["a:b", "'a:b'"],
  ["no such", "'no such'"],
  ["it's", `"it's"`],
  ["it's $5", "'it'\\''s $5'"],
  ["x\ny", "'x'$'\\n''y'"],
  ["\n\t", "''$'\\n\\t'"],
  ["\x1b[2J", "''$'\\033''[2J'"],
  ["caf\xe9", "'caf'$'\\351'"],
  ["\xc2\x9b", "''$'\\302\\233'"],
])("the name %j is shown as %s", (name, shown) => {
  expect(quotedIfNeeded(name, Encoding.UTF8)).toBe(shown);
});

test("in a byte locale nothing past ASCII is printable", () => {
  expect(quotedIfNeeded("\xc3\xa9", Encoding.BYTES)).toBe("''$'\\303\\251'");
});

test("bash reads any quoted name back as the name", async () => {
  const name = fc.oneof(
    hostileBytes().map((bytes) => bytes.toString("latin1", 0, 40)),
    fc.string(),
  );
  const names = (await fc.sample(name, runs(500))).map((each) => each.replaceAll("\0", "'"));
  const script = `printf '%s\\0' ${names.map((each) => quotedIfNeeded(each, Encoding.UTF8)).join(" ")}`;
  const printed = execFileSync("bash", {
    input: Buffer.from(script, "latin1"),
    encoding: "latin1",
  });
  expect(printed.split("\0").slice(0, -1)).toEqual(names);
});

test("the decoder behind --inspect finds the characters that the reference does", async () => {
  await fc.assert(
    fc.property(encodedInput, ({ encoding, bytes }) => {
      fc.pre(encoding !== "bytes");
      const raw = bytes.toString("latin1");
      const { code } = findEncoding(encoding);
      const found = [];
      for (let at = 0; at < raw.length; ) {
        const { codePoint, length } = decodeAt(raw, at, code);
        found.push(
          codePoint === INVALID ? null : Buffer.from(encodeUtf8(codePoint), "latin1").toString(),
        );
        at += length;
      }
      expect(found).toEqual(decode(bytes, encoding));
    }),
  );
});

test.each([
  ["UTF8", "utf-8"],
  ["Utf_16-LE", "utf-16le"],
  ["ISO-8859-1", "latin1"],
  ["Latin-1", "latin1"],
  ["CP1252", "windows-1252"],
])("%s is a spelling of %s", (spelling, name) => {
  expect(encodingName(findEncoding(spelling).code)).toBe(name);
});

test.each([
  [{}, Encoding.UTF8],
  [{ LANG: "en_US" }, Encoding.UTF8],
  [{ LANG: "de_DE.utf8@euro" }, Encoding.UTF8],
  [{ LANG: "de_DE.ISO-8859-15@euro" }, Encoding.BYTES],
  [{ LC_ALL: "C", LANG: "C.UTF-8" }, Encoding.BYTES],
  [{ LC_ALL: "", LC_CTYPE: "POSIX", LANG: "C.UTF-8" }, Encoding.BYTES],
  [{ LC_CTYPE: "UTF-8", LANG: "C" }, Encoding.UTF8],
])("the locale %j selects encoding %i", (environment, encoding) => {
  expect(localeEncoding((name) => environment[name])).toBe(encoding);
});

import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compileGlob, matchesGlob } from "../../src/text/glob.ts";
import "../support/arbitraries.ts";

const raw = (text) => Buffer.from(text).toString("latin1");
const matches = (pattern, name) => matchesGlob(compileGlob(raw(pattern)), raw(name));

test.each([
  ["*.txt", "a.txt", "a.txt.bak"],
  ["*", ".hidden", undefined],
  ["?.md", "é.md", "ab.md"],
  ["[a-c]x", "bx", "dx"],
  ["[!a-c]x", "dx", "bx"],
  ["[^a]", "日", "a"],
  ["[]a]", "]", "b"],
  ["[a-]", "-", "b"],
  ["[à-ü]", "é", "e"],
  ["[[:digit:]_]*", "7up", "up"],
  ["\\*", "*", "a"],
  ["[ab", "[ab", "a"],
  ["a\\", "a\\", "a"],
])("%s matches %s but not %s", (pattern, name, other) => {
  expect(matches(pattern, name)).toBe(true);
  if (other !== undefined) expect(matches(pattern, other)).toBe(false);
});

test("a byte that is not UTF-8 is one character, equal only to itself", () => {
  expect(matchesGlob(compileGlob("caf?"), "caf\xe9")).toBe(true);
  expect(matchesGlob(compileGlob("caf\xe8"), "caf\xe9")).toBe(false);
});

test("stars and question marks match as the equivalent regular expression does", async () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  await fc.assert(
    fc.property(text("a", "é", "*", "?"), text("a", "é"), (pattern, name) => {
      const expression = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`);
      expect(matches(pattern, name)).toBe(expression.test(name));
    }),
    { numRuns: 2000 },
  );
});

test("a pattern that would take a backtracking matcher for ever is answered", () => {
  expect(matches(`${"*a".repeat(100)}b`, "a".repeat(255))).toBe(false);
});

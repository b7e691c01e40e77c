import { execFileSync } from "node:child_process";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { inAnyCase } from "../../src/text/any-case.ts";
import { alternativesOf } from "../../src/text/braces.ts";
import { compileGlob, matchesGlob, nameOf } from "../../src/text/glob.ts";
import { GlobList } from "../../src/text/glob-list.ts";
import { runs } from "../support/arbitraries.ts";

const raw = (text) => Buffer.from(text).toString("latin1");
const pathOf = (bytes) => bytes.split("/").map((name) => nameOf(name, "shell"));
const matchesBytes = (pattern, path) =>
  matchesGlob(compileGlob(pattern, "shell"), pathOf(path), 0, false);
const matches = (pattern, path) => matchesBytes(raw(pattern), raw(path));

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
  // From gitignore(5).
  ["hello.*", "a/hello.java", "hello/a"],
  ["/hello.*", "hello.c", "a/hello.java"],
  ["foo/*", "foo/test.json", "foo/bar/hello.c"],
  ["**/foo/bar", "x/y/foo/bar", "foo/x/bar"],
  ["abc/**", "abc/x/y", "abc"],
  ["a/**/b", "a/b", "a/xb"],
  ["a/x**y", "a/xzy", "a/x/y"],
])("%s matches %s but not %s", (pattern, name, other) => {
  expect(matches(pattern, name)).toBe(true);
  if (other !== undefined) expect(matches(pattern, other)).toBe(false);
});

test.each([
  ["*.csv", "ORDERS.Csv", "orders.tsv"],
  ["[a-c]x", "BX", "DX"],
  ["[!a-c]x", "DX", "BX"],
  ["[[:upper:]]", "q", "1"],
  ["[[:digit:]x]", "X", "D"],
  ["\\a\\*", "A*", "Ab"],
  ["[ab", "[AB", "A"],
  ["é", "é", "É"],
])("in any case of ASCII, %s matches %s but not %s", (pattern, name, other) => {
  const caseless = inAnyCase(raw(pattern));
  expect([name, other].map((each) => matchesBytes(caseless, raw(each)))).toEqual([true, false]);
});

test("a byte that is not UTF-8 is one character, equal only to itself", () => {
  expect(matchesBytes("caf?", "caf\xe9")).toBe(true);
  expect(matchesBytes("caf\xe8", "caf\xe9")).toBe(false);
});

test("stars and question marks match as the equivalent regular expression does", async () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  await fc.assert(
    fc.property(text("a", "é", "*", "?"), text("a", "é"), (pattern, name) => {
      const expression = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`);
      expect(matches(pattern, name)).toBe(expression.test(name));
    }),
    runs(2000),
  );
});

test("a pattern that would take a backtracking matcher for ever is answered", () => {
  expect(matches(`${"*a".repeat(100)}b`, "a".repeat(255))).toBe(false);
  expect(matches(`${"**/a/".repeat(100)}b`, `${"a/".repeat(1000)}c`)).toBe(false);
});

test("a list finds the last glob that matches, as trying each would", async () => {
  const text = (...units) =>
    fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  const patterns = fc.array(text("a", "a", "ab", "b", "*", "*", "?", "/", "**/"), {
    maxLength: 40,
    size: "max",
  });
  await fc.assert(
    fc.property(
      patterns,
      fc.array(text("a", "b"), { minLength: 1, maxLength: 3 }),
      (all, names) => {
        const globs = all.map((pattern) => compileGlob(pattern, "git"));
        const path = pathOf(names.join("/"));
        const expected = globs.findLastIndex((glob) => matchesGlob(glob, path, 0, true));
        expect(new GlobList(globs).lastMatch(path, 0, true)).toBe(expected);
      },
    ),
  );
});

test("of 10,000 globs, only a few are tried", () => {
  const shapes = ["*.x@", "name@", "/dir@/**", "*part@*", "**/out@/*.o"];
  const tried = new Set();
  const globs = Array.from({ length: 10_000 }, (_, index) => {
    const glob = compileGlob(shapes[index % 5].replace("@", index), "git");
    return Object.defineProperty(glob, "isForDirectories", { get: () => !tried.add(index) });
  });
  expect(new GlobList(globs).lastMatch(pathOf("src/out4994/main.o"), 0, false)).toBe(4994);
  expect(tried.size).toBeLessThan(20);
});

test("braces spell out what bash does", async () => {
  const leaf = fc.constantFrom("a", "b/", "", "\\{", "\\,", "{x}");
  const { text } = fc.letrec((tie) => ({
    text: fc
      .array(fc.oneof({ maxDepth: 2 }, leaf, tie("group")), { maxLength: 2 })
      .map((parts) => parts.join("")),
    group: fc
      .array(tie("text"), { minLength: 2, maxLength: 3 })
      .map((choices) => `{${choices.join()}}`),
  }));
  const patterns = (await fc.sample(text, runs(200))).map((pattern) => `_${pattern}`);
  const input = patterns.map((pattern) => `echo ${pattern}\n`).join("");
  const theirs = execFileSync("bash", { input, encoding: "utf8" }).trim().split("\n");
  const spelt = patterns.map((pattern) => {
    const [given, ...others] = alternativesOf(pattern);
    return (others.length > 0 ? others : [given]).map((each) => each.replaceAll("\\", "")).sort();
  });
  expect(spelt).toEqual(theirs.map((line) => line.split(" ").sort()));
});

test.each(["{a}", "{a,b", "a,b}", "[{]a,b}", "\\{a,b}"])("the braces in %s are text", (pattern) => {
  expect(alternativesOf(pattern)).toEqual([pattern]);
});

test("4096 alternatives are spelt out, and no more", () => {
  expect(alternativesOf("{a,b}".repeat(12))).toHaveLength(4097);
  expect(alternativesOf(`{c,${"{a,b}".repeat(12)}}`)).toEqual([]);
  expect(alternativesOf(`${"{a,".repeat(30_000)}${"}".repeat(30_000)}`)).toEqual([]);
});

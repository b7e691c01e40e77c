import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ENTRY_DIRECTORY, ENTRY_FILE } from "../../src/host/host.ts";
import { SizeScan } from "../../src/inputs/size-scan.ts";
import { Entries, kindIn } from "../../src/inputs/walk/entries.ts";
import "../support/arbitraries.ts";

const kindOf = (name) => (name.length % 2 ? ENTRY_FILE : ENTRY_DIRECTORY);

function listing(names) {
  const entries = names.map((name) => `${String.fromCharCode(kindOf(name))}${name}\0`);
  return { error: 0, count: names.length, bytes: Buffer.from(entries.join(""), "latin1") };
}

const name = fc.string({
  unit: fc.constantFrom(..."aab.\x01\x7f\x80\xff"),
  minLength: 1,
  maxLength: 5,
});

test("entries come in byte order, with their kinds", async () => {
  const names = fc.tuple(
    fc.constantFrom("", "shared-start"),
    fc.array(name, { maxLength: 400, size: "max" }),
  );
  await fc.assert(
    fc.property(names, ([start, ends]) => {
      const all = ends.map((end) => start + end);
      const entries = new Entries(listing(all));
      const given = Array.from(all, () => [entries.next(), entries.kind]);
      expect(given).toEqual(all.toSorted().map((each) => [each, kindOf(each)]));
      expect(entries.next()).toBe("");
    }),
  );
});

test("only a whole name is found", () => {
  const names = ["a.git", ".github", "f.git", ".gitx"];
  expect(kindIn(listing(names), ".git")).toBe(0);
  expect(kindIn(listing([...names, ".git"]), ".git")).toBe(ENTRY_DIRECTORY);
});

test.each([
  [10_000, 10, 1],
  [30_000, 4000, 2],
])(
  "a size scan of %i names of %i bytes gives them all back, after %i walks",
  (count, length, walks) => {
    const inputAt = (index) => ({
      name: `${index}`.padEnd(length, "x"),
      origin: index % 1000 === 1 ? "operand" : "directory",
      operand: index >> 10,
      info: index % 777 === 5 ? { kind: "unknown", size: 0 } : { kind: "file", size: index },
      error: index % 777 === 5 ? 13 : 0,
      refusal: "",
    });
    let started = 0;
    const find = (skipped) => {
      let index = skipped;
      started++;
      return () => (index < count ? inputAt(index++) : undefined);
    };
    const scan = new SizeScan(() => () => []);
    scan.passOn(find(0));
    scan.complete([], find);
    const isSame = (index) => JSON.stringify(scan.next()) === JSON.stringify(inputAt(index));
    expect(Array.from({ length: count }, (_, index) => isSame(index))).not.toContain(false);
    expect([scan.next(), scan.count, started]).toEqual([undefined, count, walks]);
  },
);

// Holds -a to the tree that an archive was made from, and to damage at every byte.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { forEachBuild, madeOnce, shell } from "../support/shell.ts";

const needs = ["Debian's tools"];
const SEED = Number(process.env.SEED ?? 1);

const PACKERS = {
  "zip.zip": "zip -qr ../zip.zip .",
  "zip64.zip": "zip -qr -fz -0 ../zip64.zip .",
  "piped.zip": "zip -qr - . | cat > ../piped.zip",
  "gnu.tgz": "tar czf ../gnu.tgz .",
  "pax.tar": "tar cf ../pax.tar --format=pax .",
  "bsd.txz": "bsdtar cJf ../bsd.txz .",
  "bsd.zip": "bsdtar -c --format=zip -f - . > ../bsd.zip",
  "7z.zip": "7z a -mm=Deflate64 ../7z.zip . > /dev/null",
  "7z-bzip2.zip": "7z a -mm=BZip2 ../7z-bzip2.zip . > /dev/null",
  "python.zip": "python3 -m zipfile -c ../python.zip *",
  "python.tar": "python3 -m tarfile -c ../python.tar *",
};

const OPTIONS = [
  "-lwmcL",
  "--skip-header",
  "--logical-lines",
  "--skip-blank",
  "-I",
  "--include=*.csv",
  "--exclude=b/",
  "--include=a/*",
  "--exclude=*.gz",
];

const text = fc
  .tuple(
    fc.array(fc.constantFrom("a", ",", '"', " ", "\n", "\r\n", "é", "中"), { maxLength: 40 }),
    fc.constantFrom(1, 1, 90, 20_000),
  )
  .map(([pieces, times]) => Buffer.from(pieces.join("").repeat(times)));
const file = fc.oneof(
  fc.tuple(fc.constantFrom("x.csv", "y z.txt", `${"long".repeat(30)}.csv`), text),
  fc.tuple(
    fc.constant("p.gz"),
    text.map((bytes) => gzipSync(bytes)),
  ),
  fc.constant(["n.bin", Buffer.from("a\0\n")]),
);
const trial = fc.tuple(
  fc.array(fc.tuple(fc.constantFrom("", "a/", "b/", "a/b/"), file), {
    minLength: 3,
    maxLength: 12,
  }),
  fc.subarray(OPTIONS, { maxLength: 4 }),
);

const TRIALS = await fc.sample(trial, { seed: SEED, numRuns: 5 });

/** Each row, in name order, without the operand that it was reached from. */
function rowsOf(files, operand) {
  return files
    .filter(({ name }) => name.startsWith(`${operand}/`))
    .map((row) => ({ ...row, name: row.name.slice(operand.length) }))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
}

const SMALL = madeOnce(
  "zip -qX z.zip long short; tar czf z.tgz long short; tar cbf 1 z.tar short tree/A.md",
);

forEachBuild((build) => {
  test.each(TRIALS.map((each, index) => [index, ...each]))(
    "tree %i has the same rows in every writer's archive",
    (_index, placed, options) => {
      // None of the options passes over the last, so there is always a row to compare.
      const files = Object.fromEntries([
        ...placed.map(([folder, [name, bytes]]) => [`t/${folder}${name}`, bytes]),
        ["t/a/kept.csv", "a,b\n1,2\n"],
      ]);
      const flags = `--json ${options.map((option) => `'${option}'`).join(" ")}`;
      const script = `(cd t; ${Object.values(PACKERS).join("; ")}) || exit
        count -rz ${flags} t > tree.json && count -aj2 ${flags} ${Object.keys(PACKERS).join(" ")} > all.json && jq -s . tree.json all.json`;
      const { stdout, status } = shell(build, script, { files, needs });
      expect(status).toBe(0);
      const [tree, all] = JSON.parse(stdout);
      expect(tree.files.map((row) => row.name)).toContain("t/a/kept.csv");
      for (const archive of Object.keys(PACKERS))
        expect([archive, rowsOf(all.files, archive)]).toEqual([archive, rowsOf(tree.files, "t")]);
    },
  );

  test.each([
    // Its first entry's bytes, which follow a header and a name of 34.
    ["z.zip", 602, (at, bytes) => at >= 34 && at < 34 + bytes.readUInt32LE(18)],
    ["z.tgz", 602, () => true],
    // Its second header.
    ["z.tar", 4, (at) => at >= 1024 && at < 1536],
  ])(
    "damage to any byte of %s gives a message or a count, and never a wrong one under a checksum",
    (name, lines, isCovered) => {
      const whole = readFileSync(join(SMALL(), name));
      const damaged = Array.from(whole, (byte, at) => [
        `d/${at}${name}`,
        Buffer.from(whole).fill(byte ^ (1 << (at % 8)), at, at + 1),
      ]);
      const { stdout, status } = shell(build, "count -qal --json d", {
        files: Object.fromEntries([...damaged, [`d/${whole.length}${name}`, whole]]),
        needs,
      });
      const { files, errors } = JSON.parse(stdout);
      const placeOf = (row) => Number.parseInt(row.name.slice(2), 10);
      const failed = new Set(errors.map(placeOf));
      const totals = Array(whole.length + 1).fill(0);
      for (const row of files) totals[placeOf(row)] += row.lines;
      // The last is not damaged, and shows that refusing them all will not do.
      expect([status, failed.has(whole.length), totals.at(-1)]).toEqual([1, false, lines]);
      expect(
        [...totals.keys()].filter(
          (at) => isCovered(at, whole) && !failed.has(at) && totals[at] !== lines,
        ),
      ).toEqual([]);
    },
  );
});

// Plants faults in seeded deliveries of tables, and holds the verdict to what was planted.

import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { SEED } from "../support/arbitraries.ts";
import { forEachBuild, shell } from "../support/shell.ts";

const TABLE = 'id,text\n1,"a\nb"\n2,c\n';

/** By the code that each must give: the ending of a file's name, and its content. */
const FAULTY_FILES = {
  "blank-records": [".csv", `${TABLE},\n`],
  "compressed-twice": [".csv", gzipSync(gzipSync(TABLE))],
  "empty-lines": [".csv", "id\n1\n\n3\n"],
  "near-miss": [".CSV", TABLE],
  "no-byte-order-mark": [".csv", Buffer.from(TABLE, "utf16le")],
  "not-included": [".csv.gz", gzipSync(TABLE)],
  "not-plain-text": [".csv", "%PDF-1.7\n"],
  "open-quote": [".csv", `${TABLE}3,"d`],
  "uneven-records": [".csv", `${TABLE}3,d,e\n`],
};

/** The same, as a script that writes the tar `$f` from the file `one.csv`. */
const FAULTY_TARS = {
  "hard-links": "ln -f one.csv two.csv; tar cf $f one.csv two.csv",
  "no-end-block": "tar cf - one.csv | head -c 1024 > $f",
  "repeated-name": "tar cf $f one.csv; tar rf $f one.csv",
};

const CODES = Object.keys({ ...FAULTY_FILES, ...FAULTY_TARS });

/** The last two become archives. */
const place = fc.constantFrom("t", "t/a", "t/a/b", "zip/c", "tgz");
const cleanFile = fc.constantFrom(
  [".csv", TABLE],
  [".csv", TABLE.replaceAll("\n", "\r\n")],
  [".csv", gzipSync(TABLE)],
  [".txt", "not asked for"],
);
const cleanFiles = fc.array(fc.tuple(place, cleanFile), { maxLength: 12 });
const planted = (codes, length) => fc.array(fc.tuple(place, fc.constantFrom(...codes)), length);
const sample = (faults, numRuns, seed) =>
  fc.sample(fc.tuple(cleanFiles, faults), { seed: SEED + seed, numRuns });

const CLEAN = await sample(fc.constant([]), 2, 0);
const ONE_FAULT = await Promise.all(
  CODES.map((code, index) => sample(planted([code], { minLength: 1, maxLength: 1 }), 1, index)),
);
const MANY_FAULTS = await sample(planted(CODES, { minLength: 8, maxLength: 30 }), 3, 0);

function delivery(clean, faults) {
  // The large table makes -j start its threads.
  const files = { "one.csv": TABLE, "zip/0.csv": TABLE, "tgz/0.csv": TABLE };
  files["t/large.csv"] = TABLE + "3,d\n".repeat(2 ** 20);
  const steps = [];
  for (const [index, [folder, [ending, content]]] of clean.entries())
    files[`${folder}/clean${index}${ending}`] = content;
  for (const [index, [folder, code]] of faults.entries()) {
    const [ending, content] = FAULTY_FILES[code] ?? [];
    if (ending === undefined) steps.push(`f=t/fault${index}.tar; ${FAULTY_TARS[code]}`);
    else files[`${folder}/fault${index}${ending}`] = content;
  }
  return { files, make: [...steps, "zip -qr t/z.zip zip", "tar czf t/y.tgz tgz"].join("\n") };
}

const VARIANTS = ["", "-q", "--total=only -j1", "--total=never -j3", "--group=ext -qj2"];

/** The status and the JSON's notes for each variant, off a terminal and on one. */
function verdicts(build, { files, make }, strict, variants) {
  const runs = variants.flatMap((variant) => {
    const command = `count -ral --skip-header --include '*.csv' --json ${strict} ${variant} t > out`;
    return [`${command} 2> said`, `script -qec "${command}" /dev/null > said`];
  });
  const script = [make, ...runs.map((run) => `${run}; jq -c "[$?, .notes // []]" out`)].join("\n");
  const { stdout, stderr } = shell(build, script, { files, needs: ["Linux"] });
  const results = stdout.trimEnd().split("\n");
  expect([stderr, results.length]).toEqual(["", runs.length]);
  return results.map((line) => JSON.parse(line));
}

function expectVerdict(results, status, codes) {
  const [first] = results;
  const counts = [...new Set(codes)]
    .sort()
    .map((code) => [code, codes.filter((each) => each === code).length]);
  expect([first[0], first[1].map((note) => [note.code, note.count])]).toEqual([status, counts]);
  expect(results).toEqual(results.map(() => first));
}

const codesOf = (faults) => faults.map(([, code]) => code);

forEachBuild((build) => {
  test.each(CLEAN.map((each, index) => [index, ...each]))(
    "clean delivery %i passes --strict, however it is shown",
    (_index, clean) => {
      expectVerdict(verdicts(build, delivery(clean, []), "--strict", VARIANTS), 0, []);
    },
  );

  test.each(ONE_FAULT.map(([each], index) => [CODES[index], ...each]))(
    "one planted %s is enough for status 2",
    (code, clean, faults) => {
      expectVerdict(verdicts(build, delivery(clean, faults), "--strict", ["-q"]), 2, [code]);
    },
  );

  test.each(MANY_FAULTS.map((each, index) => [index, ...each]))(
    "faulty delivery %i has one verdict, however it is shown",
    (_index, clean, faults) => {
      const made = delivery(clean, faults);
      const withoutHints = codesOf(faults).filter((code) => code !== "near-miss");
      expectVerdict(verdicts(build, made, "--strict", VARIANTS), 2, codesOf(faults));
      expectVerdict(verdicts(build, made, "", VARIANTS), 0, withoutHints);
    },
  );
});

// --json and --inspect.

import * as fc from "fast-check";
import { expect, test } from "vitest";
import { hostileBytes, runs } from "../support/arbitraries.ts";
import { decode } from "../support/reference.ts";
import { forEachBuild, needs, shell, testScripts } from "../support/shell.ts";

const CONTROL = /(?![\t\n])[\p{Cc}\p{Bidi_Control}\u2028\u2029]/u;

const INSPECTIONS = [
  [
    "printf 'é \\n\\e\\xff' | count --inspect",
    [
      "é\tU+00E9\t2\t11000011 10101001",
      " \tU+0020\t1\t00100000\twhitespace",
      "\\n\tU+000A\t1\t00001010\twhitespace",
      "\\u001B\tU+001B\t1\t00011011",
      "\\xFF\t-\t1\t11111111\tinvalid\n",
    ].join("\n"),
  ],
  [
    "printf '\\xfe\\xff\\xd8\\x3d\\xde\\0\\0' | count --inspect | cut -f1-3,5",
    "\\uFEFF\tU+FEFF\t2\tbyte-order mark\n😀\tU+1F600\t4\n\\x00\t-\t1\tinvalid\n",
  ],
  [
    "printf '\\xef\\xbb\\xbf' | wc --inspect | cut -f5",
    "byte-order mark, counted as a character\n",
  ],
  [
    "(printf '\\xe3\\x80'; await-reader; printf '\\x80') | count --inspect | cut -f2,5",
    "U+3000\twhitespace\n",
  ],
  ["yes | count --inspect | head -1 | cut -f2", "U+0079\n"],
  needs("Unix", [
    "printf x > $'a\\tb'; count --inspect gone $'a\\tb'",
    "==> gone <==\n==> 'a'$'\\t''b' <==\nx\tU+0078\t1\t01111000\n",
    "count: gone: No such file or directory\n",
    1,
  ]),
];

forEachBuild((build) => {
  const json = (script) => JSON.parse(shell(build, script).stdout);

  test("--json gives the counts asked for, the total and the errors", () => {
    const { stdout, stderr, status } = shell(build, "echo é | count --json -lmL short gone -");
    expect(JSON.parse(stdout)).toEqual({
      files: [
        { name: "short", lines: 2, chars: 15, maxLineLength: 9 },
        { name: "-", lines: 1, chars: 2, maxLineLength: 1 },
      ],
      total: { lines: 3, chars: 17, maxLineLength: 9 },
      errors: [{ name: "gone", message: "No such file or directory" }],
    });
    expect([stderr, status]).toEqual(["count: gone: No such file or directory\n", 1]);
  });

  test("--json is whole whatever there is to report", () => {
    const none = { files: [], total: { lines: 0 } };
    expect(json("count -l --json --files0-from=empty")).toEqual({ ...none, errors: [] });
    expect(json("count -l --json --files-from=gone")).toMatchObject({
      ...none,
      errors: [{ name: "gone" }],
    });
    expect(json("count -l --json --total=only long")).toEqual({
      files: [],
      total: { lines: 600 },
      errors: [],
    });
    expect(json("lc --json --total=never < long")).toEqual({
      files: [{ name: "-", lines: 600 }],
      errors: [],
    });
  });

  test("any file name survives --json, and none of its controls is printed", async () => {
    const samples = (await fc.sample(hostileBytes(), runs(150))).map((bytes) =>
      bytes.toString("latin1", 0, 60),
    );
    const names = ['"\\', ...samples].map((name, index) => `${index}${name.replace(/[\0/]/g, "")}`);
    const files = { list: Buffer.from(names.join("\0"), "latin1") };
    const script = "head -z -n 75 list | xargs -0 touch; count --json --files0-from=list";
    const { stdout, stderr } = shell(build, script, { files, needs: ["Linux"] });
    const report = JSON.parse(stdout);
    const bytesOf = ({ name, nameBase64 }) =>
      nameBase64 ? Buffer.from(nameBase64, "base64") : Buffer.from(name);
    expect(
      [...report.files, ...report.errors].map((entry) => bytesOf(entry).toString("latin1")),
    ).toEqual(names);
    expect(stdout + stderr).not.toMatch(CONTROL);
    expect(stderr.split("\n")).toHaveLength(report.errors.length + 1);
  });

  testScripts(build, INSPECTIONS);

  test("--inspect has a row for each character of any input, and prints none of its controls", async () => {
    const bytes = Buffer.concat([
      Buffer.from("\u202e"),
      ...(await fc.sample(hostileBytes(), runs(30))),
    ]);
    const { stdout } = shell(build, "count --inspect input", { files: { input: bytes } });
    const rows = stdout
      .split("\n")
      .slice(0, -1)
      .map((row) => row.split("\t"));
    const shown = rows.map(([, point]) =>
      point === "-" ? null : String.fromCodePoint(Number(point.replace("U+", "0x"))),
    );
    expect(shown).toEqual(decode(bytes, "utf-8"));
    expect(
      Buffer.from(rows.flatMap((row) => row[3].split(" ").map((bits) => Number(`0b${bits}`)))),
    ).toEqual(bytes);
    expect(stdout).not.toMatch(CONTROL);
  });
});

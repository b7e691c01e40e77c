// --csv, --skip-blank, --comment and --cjk. test/kernel holds their rules to the reference.

import * as fc from "fast-check";
import { expect, test } from "vitest";
import { hostileCsv, runs } from "../support/arbitraries.ts";
import { once } from "../support/once.ts";
import {
  encode,
  RULES,
  referenceCounts,
  referenceKeptLines,
  referenceRecords,
} from "../support/reference.ts";
import {
  forEachBuild,
  madeOnce,
  needs,
  SAME_IN_PKG,
  shell,
  testBehaviours,
  testScripts,
  threadCounts,
} from "../support/shell.ts";
import { kindOf } from "../support/systems.ts";

const badDelimiter = (value) =>
  `count: invalid argument '${value}' for '--delimiter'\nUse 'tab', or one character that is not a quote or a line end.\n`;

const CASES = [
  [
    `printf 'a,b\\n1,"x\\ny"\\n\\n2,z' > f; count --csv f; wc --csv -l --logical-lines < f`,
    " 3  4 16 f\n3\n",
  ],
  [`printf 'a:"x\\ny"\\n' > f; lc --csv f; lc --delimiter : f`, "2\n1\n"],
  [`printf 'a,b,c\\t"x\\ny"\\n' | lc --delim=tab`, "1\n"],
  [`printf 'sep=;\\na|"x\\ny"\\n' | lc --delimiter='|'`, "1\n"],
  [`printf 'a\\xa7"x\\ny"\\n' | lc --encoding=latin1 --delimiter=§`, "1\n"],
  [`printf '\\xef\\xbb\\xbf"a\\nb"\\n' | wc -l --csv`, "1\n"],
  ...["", "ab", '"'].map((value) => [
    `count --delimiter='${value}' 2>&1 | head -2`,
    badDelimiter(value),
  ]),
  ["echo '用Python写了3个脚本。 ok' | count --cjk -w", "10\n"],
  [
    "echo '안녕하세요 세계　カナ𠮷' | iconv -f UTF-8 -t UTF-32BE | wc --cjk -w --encoding=utf-32be",
    "5\n",
  ],
];

const HOSTILE = (await fc.sample(hostileCsv(";"), runs(40))).join("");
const LARGE = {
  hostile: `sep=;\n${HOSTILE.repeat(Math.ceil(3e6 / HOSTILE.length))}`,
  field: `a;b\n1;"${'x;y\n""\n'.repeat(600_000)}"\n2;3\n`,
  quotes: `a;b\n1;${'"'.repeat(3_000_001)}\n"\n2;3\n`,
  strays: `a;b\n1;x${'"'.repeat(3_000_001)}\n2;3\n`,
  backslashes: `a;b\n1;"${"\\".repeat(3_000_001)}"\n2;"\n${"\\".repeat(1_000_000)}\n3\n`,
  spaces: `a;b\n1;${" ".repeat(3_000_001)}"\n"\n2;x${" ".repeat(1_000_000)}"\n3\n`,
};

const largeInputs = once((name) =>
  madeOnce(() => ({ f: LARGE[name], wide: encode(`\ufeff${LARGE[name]}`, "utf-16le") })),
);
const recordsByRule = once((name) =>
  RULES.map((rule) => referenceRecords(LARGE[name].replace("sep=;", ""), ";", rule)),
);

forEachBuild((build) => {
  testScripts(build, CASES);

  testBehaviours(build, {
    "--skip-header leaves out one record of each input, and none of an empty one": [
      `printf 'sep=;\\n"h\\nh";i\\n3;4' > f; lc --skip-header short f empty; wc -lc --skip-header short`,
      "2\n 1 15 short\n",
    ],
    "--skip-header=N leaves out N of the records that remain": [
      `printf '#x\\n \\n1\\n2\\n3\\n' > f; for n in 0 2 99999999999; do lc --comment=# --skip-blank --skip-header=$n f; done; lc -q --skip-header f`,
      "3\n1\n0\n4\n",
    ],
    "--skip-blank and --comment change only the lines": [
      "printf 'a b\\r\\r # c\\n\\nd' > f; wc --skip-blank --comment '#' f; count -l --comment=# f",
      " 2  5 12 f\n4 f\n",
    ],
    "a prefix that cannot be matched as given is refused": needs("Unix", [
      `for p in '' ' #' $'#\\n' 123456789; do lc --comment="$p" short; done 2>&1 | grep -c "for '--comment'"
      lc --comment={1..9} short 2>&1 | sed -n 2p; lc --comment={1..8} --comment=1 short`,
      "4\nUse at most 8 prefixes, of up to 8 bytes each.\n2\n",
    ]),
    "a record that does not match the header is noted wherever it is, on any threads": [
      "{ seq -f %g,x 300000; echo odd; seq -f %g,x 300000; } > f; for j in 1 7; do lc -j$j --csv f 2>&1; done | sort -u",
      "600001\nlc: f: note: not every record matches the header, which has 2 fields\n",
    ],
    "a blank record of another width is not uneven once it is skipped": [
      "{ seq -f %g,x,y 300000; printf ',\\n \\n'; } > f; lc -j2 --csv --skip-blank f",
      "300000\n",
    ],
    "a header past the first range is still the one compared with": [
      "{ seq 200000; seq -f %g,x 300000; } > f; lc -j2 --skip-header=200001 f",
      "299999\n",
    ],
    "no advice takes R's first row for its header": [
      "printf 'x\\ty\\nr1\\t1\\t2\\nr2\\t3\\t4\\n' | lc --skip-header 2>&1",
      "lc: 'standard input': note: not every record matches the header, which has 2 fields; the first that differs is record 2\n2\n",
    ],
    "a rare NUL does not make a table binary": [
      "{ seq -f %g,x 50; printf '51,a\\0b\\n'; } | lc --csv",
      "51\n",
    ],
    "an unknown rule is an error that lists them all": [
      "lc --quoting=excel 2>&1 | sed -n 2p",
      "Use one of: standard, spaced, backslash, none, escaped.\n",
    ],
    "--debug shows each input's delimiter and rule": [
      `printf 'a\\tb\\n1\\t"x\\n' > f; lc --csv --debug f 2>&1 | grep quoting`,
      "lc: f: debug: delimiter: 'tab'; quoting: none\n",
    ],
    "a rule that was named gets no note about stray quotes": [
      `printf '"a" b\\n' | lc --quoting=standard`,
      "1\n",
    ],
    "the rule that failed is not the one advised": [
      `printf '"a\\n' | lc --quoting=backslash 2>&1 | grep -o 'try.*'`,
      "try --quoting=none\n",
    ],
  });
}, SAME_IN_PKG);

forEachBuild((build) => {
  // test/kernel has cut the pkg build's kernel at every place; here it need only pass tallies between threads.
  test.each(kindOf(build) === "pkg" ? ["hostile"] : Object.keys(LARGE))(
    "the records of a large file (%s) are the same on any threads",
    (name) => {
      const ways = threadCounts(build, ["-j1 f", "-j2 wide", "-j7 f"]);
      const script = RULES.flatMap((rule) =>
        ways.map((way) => `lc -q --quoting=${rule} ${way} || echo "status $?"`),
      );
      expect(shell(build, script.join("\n"), { inputs: largeInputs(name) })).toEqual({
        stdout: recordsByRule(name)
          .map((records) => `${records}\n`.repeat(ways.length))
          .join(""),
        stderr: "",
        status: 0,
      });
    },
  );

  test("an indent, a comment or a blank line may be longer than a range", () => {
    const long = (text) => text.repeat(900_000);
    const text = `a\n${long(" ")}#b\n${long("\t")}\n#${long("c")}\n${long(" ")}d\n${long(" ")}\f#\n\n`;
    const commands = [
      ["--skip-blank", { skipsBlank: true }],
      ["--comment=#", { prefixes: ["#"] }],
      ["--skip-blank --comment=#", { skipsBlank: true, prefixes: ["#"] }],
    ];
    const script = commands
      .map(([options]) => `lc -j1 ${options} f; lc -j7 ${options} f`)
      .join("\n");
    expect(shell(build, script, { files: { f: text } })).toEqual({
      stdout: commands
        .map(([, chosen]) => `${referenceKeptLines(text, chosen)}\n`.repeat(2))
        .join(""),
      stderr: "",
      status: 0,
    });
  });

  test("comments above a table may be longer than the first range", () => {
    const files = { f: `${"#a,b\n".repeat(300_000)}${'1;"x\ny"\n'.repeat(300_000)}` };
    const script = "for j in 1 7; do lc -j$j --comment=# --skip-header f; done";
    expect(shell(build, script, { files })).toEqual({
      stdout: "299999\n299999\n",
      stderr: "",
      status: 0,
    });
  });

  test("the CJK words of a large file are the same on any threads", () => {
    const line = "日a𠮷b\u3000か 한\u00a0é。\n";
    const { words } = referenceCounts(Buffer.from(line), { cjk: true });
    const files = { f: line.repeat(150_000) };
    const { stdout } = shell(build, "for j in 1 2 7; do count --cjk -w -j$j < f; done", { files });
    expect(stdout).toBe(`${words * 150_000}\n`.repeat(3));
  });
});

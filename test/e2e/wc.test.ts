import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { optionTable } from "../../src/options/options.ts";
import {
  AS_RELEASED,
  forEachBuild,
  needs,
  shell,
  testScripts,
  WITH_MACOS,
} from "../support/shell.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const BOTH = "    2     3    15 short\n  600  2400 12000 long\n";
const TOTAL = "  602  2403 12015 total\n";
const usage = (message) => ["", `wc: ${message}\nTry 'wc --help' for more information.\n`, 1];

const COLUMNS = [
  ["wc short", " 2  3 15 short\n"],
  ["wc short long", BOTH + TOTAL],
  ["wc -L -c -m -w -l mixed", " 2  4 17 28 11 mixed\n"],
  ["wc -l long", "600 long\n"],
  ["wc -L short long", "    9 short\n   19 long\n   19 total\n"],
  needs("the size of a redirected file", ["wc < short", " 2  3 15\n"]),
  ["cat short | wc", "      2       3      15\n"],
  ["cat short | wc -l - long -", "      2 -\n    600 long\n      0 -\n    602 total\n"],
  ["wc --total=always short", " 2  3 15 short\n 2  3 15 total\n"],
  ["wc --total only short long", "602 2403 12015\n"],
  ["wc --t=n short long", BOTH],
  ["LC_ALL=C wc -wmL mixed", " 3 28  9 mixed\n"],
  ["env -u LC_ALL wc -m mixed", "17 mixed\n"],
  ["printf 'a\\xc2\\xa0b' | POSIXLY_CORRECT= wc -w", "1\n"],
  ["printf '\\xef\\xbb\\xbf a\\r' | wc -lwm", "      0       2       4\n"],
];

const OPTIONS = [
  ["wc short -cl", " 2 15 short\n"],
  ["wc --w --l --c --m --b short", " 2  3 15 15  9 short\n"],
  ["cp short ./-l; wc -w -- -l", "3 -l\n"],
  [
    "POSIXLY_CORRECT=1 wc -w short -l",
    " 3 short\n 3 total\n",
    "wc: -l: No such file or directory\n",
    1,
  ],
  ["wc --version --nonsense; count --v", `wc (count) ${version}\ncount ${version}\n`],
  ["wc -ly", ...usage("invalid option -- 'y'")],
  ["wc --nonsense=1", ...usage("unrecognized option '--nonsense=1'")],
  ["wc --li=3", ...usage("option '--lines' doesn't allow an argument")],
  ["wc --files", ...usage("option '--files0-from' requires an argument")],
  ["wc -j", ...usage("option requires an argument -- 'j'")],
  ["wc --in", ...usage("option '--in' is ambiguous; possibilities: '--include' '--inspect'")],
  [
    "wc --total=a",
    ...usage("ambiguous argument 'a' for '--total'\nUse one of: auto, always, only, never."),
  ],
  ...["0", "x", "-1", "1.5", ""].map((value) => [
    `wc -j '${value}'`,
    ...usage(
      `invalid argument '${value}' for '--threads'\nUse a whole number of threads, 1 or more.`,
    ),
  ]),
  ["wc -wj99999999999999999999 short", "3 short\n"],
  ["wc --json --inspect", ...usage("--json and --inspect cannot be combined")],
];

const NAME_LISTS = [
  ["printf 'short\\0long\\0' > list; wc --files0-from=list", BOTH + TOTAL],
  needs("the size of a redirected file", [
    "printf 'short\\0long' > list; wc --files0-from=- < list",
    BOTH + TOTAL,
  ]),
  [
    "printf 'short\\0long' | wc --files0-from=-",
    "2 3 15 short\n600 2400 12000 long\n602 2403 12015 total\n",
  ],
  ["wc --files0-from=empty", ""],
  [
    "printf 'short\\0\\0long' > list; wc --files0-from=list",
    BOTH + TOTAL,
    "wc: list:2: invalid zero-length file name\n",
    1,
  ],
  [
    "printf -- - | wc --files0-from=-",
    "",
    "wc: when reading file names from standard input, no file name of '-' allowed\n",
    1,
  ],
  [
    "wc --files0-from=gone",
    "",
    "wc: cannot open 'gone' for reading: No such file or directory\n",
    1,
  ],
  ["wc --files0-from=tree", "", "wc: tree: read error: Is a directory\n", 1],
  [
    "wc --files0-from=empty short",
    ...usage("extra operand 'short'\nfile operands cannot be combined with --files0-from"),
  ],
];

const FAILURES = [
  ["wc short gone long", BOTH + TOTAL, "wc: gone: No such file or directory\n", 1],
  [
    "wc -w short 'a b' long 2>&1 | cut -c1-11",
    "    3 short\nwc: 'a b': \n 2400 long\n 2403 total\n",
  ],
  ["wc tree", "      0       0       0 tree\n", "wc: tree: Is a directory\n", 1],
  needs("Unix", ["wc -c < tree", "0\n", "wc: 'standard input': Is a directory\n", 1]),
  needs("Unix", ["wc short/x", "", "wc: short/x: Not a directory\n", 1]),
  ["wc ''", "", "wc: invalid zero-length file name\n", 1],
  needs("Unix", ["wc $(printf 'x/%.0s' {1..3000}) 2>&1 | cut -d: -f3", " File name too long\n"]),
  needs("Linux", [
    "wc -l /proc/self/mem",
    "0 /proc/self/mem\n",
    "wc: /proc/self/mem: Input/output error\n",
    1,
  ]),
  needs("Unix", ["wc -l 0> short", "0\n", "wc: 'standard input': Bad file descriptor\n", 1]),
  needs("Linux", ["wc short > /dev/full", "", "wc: write error: No space left on device\n", 1]),
  needs("Linux", ["wc --help > /dev/full", "", "wc: write error: No space left on device\n", 1]),
  needs("Unix", ["wc short 1< empty", "", "wc: write error: Bad file descriptor\n", 1]),
];

const MANNERS = [
  ["lc long; nlc short long; echo x | lc", "600\n602\n1\n"],
  ["lc short gone", "2\n", "lc: gone: No such file or directory\n", 1],
  ["lc tree; lc -w long", "3\n2400\n"],
  needs("Unix", ["ln -s $(command -v count) nlc.exe; ./nlc.exe long", "600\n"]),
  ["count --wc -c tree", "0 tree\n", "count: tree: Is a directory\n", 1],
  ["wc -rl --total=only tree", "4\n"],
];

forEachBuild((build) => {
  testScripts(build, [...COLUMNS, ...OPTIONS, ...NAME_LISTS, ...FAILURES, ...MANNERS]);

  test("-h is --help, and -V is --version", () => {
    const short = shell(build, "count -h; lc -V");
    expect(short.stdout).toMatch(/^Usage: .*\nlc \(count\) [\d.]+\n$/s);
    expect(short).toEqual(shell(build, "count --help; lc --version"));
  });

  test("--help lists every option, in lines that fit a terminal", () => {
    const { stdout, status } = shell(build, "count --help");
    expect(status).toBe(0);
    for (const { long } of optionTable()) expect(stdout).toContain(`--${long}`);
    expect(stdout.split("\n").filter((line) => line.length > 79)).toEqual([]);
  });
}, WITH_MACOS);

// A list of over 10 MiB is streamed.
forEachBuild((build) => {
  testScripts(build, [
    needs("paths over 1023 bytes", "no emulation", [
      'perl -e \'print "./" x 2000, "long\\0" for 1..2700\' > list; wc --files0-from=list | cut -c1-16 | uniq',
      "600 2400 12000 .\n1620000 6480000 \n",
    ]),
  ]);
}, AS_RELEASED);

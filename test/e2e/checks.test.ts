// Checking a count: --jsonl, --expect, --file-count, and damage past the start of an input.

import { expect, test } from "vitest";
import {
  AS_RELEASED,
  among,
  forEachBuild,
  madeOnce,
  needs,
  SAME_IN_PKG,
  shell,
  testBehaviours,
} from "../support/shell.ts";

const DEBIAN = "Debian's tools";

/** Prints the count, the status, and the code of each note. */
const VERDICT = `verdict() { n=$(lc --strict "$@" 2> $$.said); echo $n $? $(grep -o '\\[[a-z-]*\\]:' $$.said | tr -d '[]:'); rm $$.said; };`;

const LARGE = madeOnce(`events() { seq -f '{"n":%.0f,"t":["}"]}' $1; }
  { events 150000; echo; printf '{"n":'; events 90000; echo '}'; } > events
  { echo id,v; seq -f %07.0f,x 450000; } | sed '300001s/$/,y/; 300002s/,x//' > table
  { seq 600000; printf '\\0'; seq 9; } > zeros
  for f in events table zeros; do gzip -1 < $f > $f.gz; bzip2 -1 < $f > $f.bz2; iconv -t UTF-16 $f > $f.16; tar czf $f.tgz $f; done`);

/** The same input in ranges, from a pipe, packed, in UTF-16 and as an entry. Each must give this note. */
const everyWay = (file, options, count, note) =>
  among(LARGE, [
    `say() { lc --strict ${options} "$@" 2>&1 | sed 's/.*note //'; }
      { say -j1 ${file}; say -j3 ${file}; cat ${file} | say; say -zj3 ${file}.gz; say -zj3 ${file}.bz2
        say -j3 ${file}.16; say -a ${file}.tgz; } | sort | uniq -c | sed 's/^ *//'`,
    `7 ${count}\n7 ${note}\n`,
  ]);

forEachBuild((build) => {
  testBehaviours(build, {
    "a broken record is named by its line, however the input comes": everyWay(
      "events",
      "--jsonl",
      240001,
      "[broken-record]: 2 records are not one whole object or array, the first at line 150002; jq -c writes a value a line",
    ),
    "a long record and a short one do not cancel, however the input comes": everyWay(
      "table",
      "--skip-header",
      450000,
      "[uneven-records]: not every record matches the header, which has 2 fields; the first that differs is record 300001",
    ),
    "a late NUL is found, however the input comes": everyWay(
      "zeros",
      "-l",
      600009,
      "[binary]: has NUL bytes, as a crash or an unfinished download leaves, so it may be damaged",
    ),
  });
});

forEachBuild((build) => {
  testBehaviours(build, {
    "a last record that is cut off is counted, and said to be": [
      `printf '{"a":1}\\n{"a":' | lc --jsonl`,
      "2\n",
      "lc: 'standard input': note: 1 record is not one whole object or array, at line 2; the last line has no end, so the input may be cut off\n",
    ],
    "one run counts tables and JSON Lines, and only tables lose a header": [
      `printf 'a,b\\n1,2\\n' > t; printf '[1]\\n[2]\\n' > n; printf '\\xef\\xbb\\xbf{"a":1}' > j
        for name in 'count --strict' wc; do $name -l --skip-header --jsonl t n j | xargs; done`,
      "1 t 2 n 1 j 4 total\n".repeat(2),
    ],
    "a web page, XML, JSON or one array is no set of records, and gets only that note": [
      `${VERDICT} printf '\\n <!DocType html>\\n<a b="c"d>\\n' > page; echo '<?xml?>' > xml
        echo '{"a":"b","c":1}' > object; echo '[{"a":1},{"a":2}]' > array
        verdict --csv page; verdict --jsonl xml; verdict --csv object; verdict --jsonl array; verdict page`,
      "2 2 not-records\n1 2 not-records\n1 2 not-records\n1 2 not-records\n3 0\n",
    ],
    "a table whose first field has brackets is a table": [
      `${VERDICT} printf '["a"] ;x\\n[]; y\\n' > f; printf '<id>,v\\n1,2\\n' > g; verdict --skip-header --jsonl f g`,
      "2 0\n",
    ],
    "in JSON Lines a NUL is a broken record and no more, early or late": [
      `${VERDICT} printf '{}\\n{"\\0\\0\\0"}\\n' > f; verdict --jsonl f; verdict -z --jsonl f`,
      "2 2 broken-record\n".repeat(2),
    ],
    "compressed JSON Lines get only the note that says so": [
      `${VERDICT} echo '{}' | gzip > f; verdict --jsonl f | cut -d' ' -f2-`,
      "2 compressed\n",
    ],
    "a late NUL needs --strict, hides no open line, and is not one for -I": [
      `${VERDICT} { cat long; printf 'x\\0'; } > tree/f; lc tree/f; verdict -rI tree`,
      "600\n604 2 binary open-line\n",
    ],
    "UTF-16 that is read as bytes is not damaged": [
      `${VERDICT} { seq 90000 | iconv -t UTF-16; echo; } > f; verdict --encoding=bytes -j2 f`,
      "90001 0\n",
    ],
    "a note on words hides no open line": [
      `${VERDICT} printf '今天天气很好\\n明天' > f; verdict -lw --allow=cjk-words f`,
      "1 2 2 open-line\n",
    ],
    "a stray quote in one column names --delimiter first": [
      `printf '"a"~"b"\\n"1"~"2"\\n' | lc --csv 2>&1 | grep -o -- '--[a-z]*'`,
      "--delimiter\n--quoting\n",
    ],
    "--jsonl has no comments, and no effect without lines": [
      `lc --jsonl --comment=x short 2>&1 | head -1; ${VERDICT} verdict -w --jsonl short`,
      "lc: --comment and --jsonl cannot be combined: JSON Lines have no comments\n3 2 no-effect\n",
    ],

    "files are the first column, of rows, groups and the total": [
      "count -l --file-count tree; count -r --file-count --group=ext tree",
      "1 2 tree/A.md\n1 1 tree/b.txt\n2 3 total\n1 *.md\n2 *.txt\n3 total\n",
    ],
    "the total of files alone is that of their rows, whatever the overlap": needs("Unix", [
      `ln -s b.txt tree/link; mkfifo tree/fifo; mkdir tree/.git; touch tree/.git/x
        for names in tree 'tree/b tree' 'tree tree/b tree/b.txt' 'tree tree'; do
          echo $(lc -r --file-count $names) $(count -r --file-count --total=never $names | lc); done`,
      "5 5\n5 5\n5 5\n10 10\n",
    ]),
    "in the JSON a group has one key for its files": [
      "count --json --file-count --group=ext tree/A.md",
      '{"files":[\n],"groups":[\n {"name":"*.md","files":1}\n],"total":{"files":1},"errors":[]}\n',
    ],
    "standard input and entries are files, and a missing name is none": needs(DEBIAN, [
      "zip -qr z tree; cat short | lc -a --file-count - z.zip gone",
      "4\n",
      "lc: gone: No such file or directory\n",
      1,
    ]),
    "found files are counted unopened, in order among named ones, and their rows align": needs(
      "Linux",
      "no emulation",
      [
        `mkdir d; for n in {10..59}; do cp short d/f$n; done; touch e{1..9}
          strace -f -o log -e trace=open,openat count --file-count short d empty | sed -n '1,2p;52,$p'
          grep -c d/f log; count --file-count e? empty | tail -2`,
        "  1 short\n  1 d/f10\n  1 empty\n 52 total\n0\n 1 empty\n10 total\n",
      ],
    ),

    "each row is held to the range, and the total is not": [
      "count -ql --expect=1..2 short empty long short 2>&1",
      `    2 short\n    0 empty\ncount: empty: counted 0, but expected 1..2\n  600 long
count: long: counted 600, but expected 1..2\n    2 short\n  604 total\n`,
      "",
      2,
    ],
    "the total is held to it if there is no row, printed or not": [
      "mkdir d; lc --expect=602 short long; count -l --total=never --expect=1.. d",
      "602\n",
      "count: total: counted 0, but expected 1..\n",
      2,
    ],
    "groups are held to it in place of their files": [
      "lc -r --file-count --group=ext --expect=..1 tree",
      "1 *.md\n2 *.txt\n3 total\n",
      "lc: '*.txt': counted 2, but expected ..1\n",
      2,
    ],
    "a failure outweighs an unexpected count, and the last range holds": [
      "wc -l --expect=1 short gone > out 2>&1; echo $?; wc -l --expect=1 --expect=2 short",
      "1\n2 short\n",
    ],
    "the JSON marks what was held to it and failed": [
      "for total in auto only; do count -l --json --total=$total --expect=2 short long 2> said | tr -d '\\n'; echo; done",
      `{"files":[ {"name":"short","lines":2},{"name":"long","lines":600,"unexpected":true}],"total":{"lines":602},"errors":[]}
{"files":[],"total":{"lines":602,"unexpected":true},"errors":[]}\n`,
    ],
    "a command for one input leaves out the range for them all": [
      "printf 'T\\na,b\\n1,2\\n3,4\\n' > f; lc --skip-header --expect=4 f short 2>&1 | sed -n 's/.*try: //p' | sh",
      "2\n",
    ],
  });

  test.each([
    "''",
    "..",
    "3..1",
    "-1",
    "1k",
    "1...2",
    "1..2..3",
    "' 1'",
    "1 -lw",
    "1 -l --inspect",
  ])("--expect=%s is a usage error", (rest) => {
    expect(shell(build, `lc --expect=${rest} short`)).toEqual({
      stdout: "",
      stderr: expect.stringMatching(/--expect.*Try 'lc --help'/s),
      status: 1,
    });
  });
}, SAME_IN_PKG);

forEachBuild((build) => {
  test("memory does not grow with a line's length or depth", () => {
    const script = `bytes() { head -c $1 /dev/zero | tr '\\0' $2; }
      peak() { { bytes $1 [; bytes $1 ]; echo; echo '{}'; } | /usr/bin/time -f %M lc --strict --jsonl 2>&1; }
      peak 1M; peak 64M`;
    const { stdout } = shell(build, script, { needs: ["Linux", "no emulation"] });
    const [, small, records, large] = stdout.split("\n").map(Number);
    expect([records, large - small < 32 * 1024]).toEqual([2, true]);
  });
}, AS_RELEASED);

import { UNPRIVILEGED } from "../support/machine.ts";
import {
  AS_RELEASED,
  among,
  forEachBuild,
  madeOnce,
  needs,
  SAME_IN_PKG,
  testBehaviours,
  testScripts,
  WITH_MACOS,
} from "../support/shell.ts";
import { kindOf } from "../support/systems.ts";

const TOP = "2 2 4 tree/A.md\n1 2 4 tree/b.txt\n3 4 8 total\n";
const NAMES_ONLY = "--total=never -c | cut -d/ -f2-";

const DIRECTORIES = [
  ["count tree", TOP],
  ["count tree/", TOP],
  [
    "count -r tree",
    " 2  2  4 tree/A.md\n 1  3  6 tree/b/inner.txt\n 1  2  4 tree/b.txt\n 4  7 14 total\n",
  ],
  ["mkdir none; count none; lc none", "0\n"],
  needs("Unix", ["ln -s tree link; count --total=only link", "3 4 8\n"]),
  needs("Unix", [
    `ln -s .. tree/b/up; ln -s ../short tree/link; touch tree/.dot tree/é; count -r tree ${NAMES_ONLY}`,
    ".dot\nA.md\nb/inner.txt\nb.txt\nlink\né\n",
  ]),
  needs("Unix", [
    "mkfifo tree/pipe; ln -s /dev/zero tree/device; perl -MIO::Socket::UNIX -e 'IO::Socket::UNIX->new(Local => \"tree/socket\") or die'; count tree",
    TOP,
  ]),
  needs("Linux", [
    `chmod 0 tree/b tree/A.md; ${UNPRIVILEGED} count -rl tree; status=$?; chmod 700 tree/b; exit $status`,
    "1 tree/b.txt\n1 total\n",
    "count: tree/A.md: Permission denied\ncount: tree/b: Permission denied\n",
    1,
  ]),
  needs("Unix", [
    "ln -s gone tree/B; count tree",
    TOP,
    "count: tree/B: No such file or directory\n",
    1,
  ]),
];

const FILTERS = [
  [`count -r --include '*.txt' tree ${NAMES_ONLY}`, "b/inner.txt\nb.txt\n"],
  [`count -r --include 'A*' --include 'i*' tree ${NAMES_ONLY}`, "A.md\nb/inner.txt\n"],
  [`count -r --include '*.txt' --exclude 'b.*' tree ${NAMES_ONLY}`, "b/inner.txt\n"],
  ["count -r --exclude b tree", TOP],
  ["count -l --exclude '*' short", "2 short\n"],
  ...["b/", "./b", "/b/", "tree/b", "./tree//b/", "'**/b'", "'b/*'", "'*/b/**'"].map((glob) => [
    `count -r --exclude ${glob} tree`,
    TOP,
  ]),
  [
    "lc -r --exclude b.txt/ --exclude ./inner.txt --exclude tree/ tree; lc -r --exclude tree/b ./tree/",
    "4\n3\n",
  ],
  ...["b/", "tree/b", "'b/*'", "'**/i*'"].map((glob) => [
    `count -r --include ${glob} tree ${NAMES_ONLY}`,
    "b/inner.txt\n",
  ]),
  [
    "lc -r --include 'tree/*' tree; lc -r --include tree/ tree; lc -qr --include b tree",
    "3\n4\n0\n",
  ],
];

const nulAt = (offset) => `(head -c ${offset} long; printf '\\0') > tree/nul;`;

const BINARY = [
  [
    `${nulAt(7999)} count -I tree | tail -1 | xargs; lc -I tree/nul; count -Ic --total=only tree`,
    "3 4 8 total\n399\n8\n",
  ],
  [`${nulAt(8000)} lc -I tree`, "403\n"],
  [
    "for e in UTF-16 UTF-16BE UTF-32LE; do iconv -f UTF-8 -t $e short > tree/$e; done; lc -qI tree",
    "9\n",
  ],
  ["printf '\\xff\\xfe\\n\\0\\0\\0' > tree/not-wide; lc -I tree", "3\n"],
  ["truncate -s 20M tree/big; seq 3000000 > tree/text; lc -Ij2 tree", "3000003\n"],
  [
    "gzip < long > tree/text.gz; head -c 99999 /dev/zero | zstd > tree/zeros.zst; xz --format=lzma < long > tree/x; lc -I tree; lc -qzI tree",
    "3\n603\n",
  ],
];

/** Its path is over twice as long as Linux accepts. */
const DEEP = madeOnce(
  `perl -e 'for (1..2900) { mkdir "dd"; chdir "dd" } open F, ">f"; print F "a b\\n"'`,
);
/** Enough to be packed while they wait. */
const WIDE = madeOnce(`mkdir many; perl -e 'link "short", "many/$_" for 1..51000'`);
const LINKED =
  madeOnce(`seq 170000 > s; for i in {1..150}; do mkdir -p t/$i; : > t/$i/.gitignore; done
  perl -e 'for $i (1..150) { link "s", "t/$i/$_" for 0..9 }'`);

const LARGE = [
  needs("Linux", [
    "mkdir many; (cd many; seq 500 | xargs touch); strace -fo log count --total=only many > out; grep -c 'stat.*many/' log",
    "33\n",
  ]),
];

const VERY_LARGE = [
  needs("paths past PATH_MAX", among(DEEP, ["ulimit -n 32; count -r --total=only dd", "1 2 4\n"])),
  needs("very large inputs", [
    "mkdir many; (cd many; seq 99 | xargs touch); truncate -s 1G many/99; lc -j2 --debug many 2>&1 | sed '/waited/d; s/.*; //'",
    "0\nthreads: 2\n",
  ]),
  needs(
    "Unix",
    among(WIDE, [
      "ulimit -n 64; count many | sed -n '1p;51000,$p'; lc many",
      "     2      3     15 many/1\n     2      3     15 many/9999\n102000 153000 765000 total\n102000\n",
    ]),
  ),
];

const BOTH = "    2 short\n  600 long\n  602 total\n";
const LISTS = [
  ["printf '\\xef\\xbb\\xbfshort\\r\\n\\r\\n \\nlong' > list; count -l --files-from list", BOTH],
  [
    "printf '\\xef\\xbb\\xbfshort\\r\\nlong\\r\\n' | iconv -t UTF-16LE > list; count -l --files-from list",
    BOTH,
  ],
  ["echo tree | count -l --files-from -", "2 tree/A.md\n1 tree/b.txt\n3 total\n"],
  [
    "printf 'short\\0long\\0' | count --files-from -",
    "",
    "count: -:1: a name holds a NUL byte; for NUL-ended names use --files0-from\n",
    1,
  ],
];

const onTerminal = (command) => `script -qec "${command} > out" /dev/null`;
const nothingIn = (operand, why) => `lc: ${operand}: note: no file was counted: ${why}\n`;
const SUBDIRECTORIES = "its subdirectories were left out; try -r";

const BRACES = {
  "braces give alternatives, which may nest and hold slashes": [
    "lc -r --include '*.{md,t{x,y}t}' tree; lc -r --exclude '{A.md,b/{inner,x}.txt}' tree",
    "4\n1\n",
  ],
  "a name with those very braces still matches": [
    "cp long 'tree/{a,b}'; lc --include '{a,b}' tree",
    "600\n",
  ],
  "braces in .gitignore are text": [
    "printf '{A.md,b.txt}' > tree/.gitignore; lc --gitignore tree",
    "3\n",
  ],
  "braces that spell out too much are refused at once": [
    "lc --include $(printf '{a,b}%.0s' {1..99}) tree 2>&1 | grep -o 'the limit.*'",
    "the limit is 4096 globs, or 4 MiB\n",
  ],
};

const NOTES = {
  "a directory that gives no file names each cause": [
    "lc --include js --exclude b tree; lc --include js tree",
    "0\n0\n",
    nothingIn("tree", "--include and --exclude passed over what it holds") +
      nothingIn("tree", `--include passed over what it holds, and ${SUBDIRECTORIES}`),
  ],
  "--gitignore is named when it leaves no file": [
    "echo '*' > tree/.gitignore; lc -r --gitignore tree",
    "0\n",
    nothingIn("tree", "--gitignore passed over what it holds"),
  ],
  "-I is named for just the directory whose files were all binary": [
    "mkdir none bin; printf '\\0' | tee bin/a bin/b > tree/c; lc -I tree none bin tree",
    "6\n",
    nothingIn("bin", "-I passed over what it holds"),
  ],
  "an empty tree gets no note, and nor does wc": [
    "mkdir -p none/inner; lc -r none; wc -rl --total=only --include js tree",
    "0\n0\n",
  ],
  "subdirectories that were left out are noted on a terminal": needs("Linux", [
    `${onTerminal("lc tree")}; ${onTerminal("lc --exclude b tree")}`,
    `lc: tree: note: ${SUBDIRECTORIES}\r\n`,
  ]),
  "just the globs that matched nothing are noted on a terminal": needs("Linux", [
    onTerminal(
      "lc -r --include '*.txt' --include 'b.*' --include '{x,A.md}' --include tree/ --exclude js tree",
    ),
    "lc: js: note: this glob matched nothing in any directory\r\n",
  ]),
};

const LEFT_OUT = "would pass over this, but it was named; name its directory instead";

const OPERANDS = {
  "an operand that a filter would pass over is counted, and named in a note": [
    `cd tree; printf 'x\\0\\n' > bin; echo b > .gitignore; lc -rI --gitignore --exclude '*.md' *`,
    "5\n",
    `lc: A.md: note: --exclude ${LEFT_OUT}\nlc: b: note: --gitignore ${LEFT_OUT.replace("directory", "parent")}\nlc: bin: note: -I ${LEFT_OUT}\n`,
  ],
  "an operand that two filters would pass over gets one note": [
    `printf 'x\\0\\n' > bin; lc -I --exclude bin bin tree/A.md > /dev/null`,
    "",
    `lc: bin: note: --exclude ${LEFT_OUT}\n`,
  ],
  "a glob that only an operand matches is not unmatched": needs("Linux", [
    `${onTerminal("lc --exclude short short long")} | grep -c .`,
    "1\n",
  ]),
  "-r with no operand counts . at a terminal, and otherwise standard input": needs("Linux", [
    `cd tree; script -qec 'lc -r' /dev/null; lc -r < ../short; lc -r < ../empty`,
    "4\r\n2\n0\n",
    "lc: 'standard input': note: is empty, and -r was given no directory; to count this one, try .\n",
  ]),
  "only a comma outside braces and brackets draws the note off a terminal": [
    "lc -r --exclude '{x,y}' --exclude '[,]' --exclude 'x\\,y' --exclude 'x, y' tree",
    "4\n",
    "lc: 'x, y': note: this glob matched nothing, and a list needs braces; in its place, try --exclude '{x,y}'\n",
  ],
  "-I passes over a PDF without a NUL": ["printf '%%PDF-1.4\\n' > tree/r.pdf; lc -I tree", "3\n"],
  "a last line without an end is noted only for a file that was named": needs("Linux", [
    `printf a > tree/b/open; ${onTerminal("lc tree/b")}; ${onTerminal("lc tree/b/open")} | grep -c 'no end'`,
    "1\n",
  ]),
};

/** Too many files to examine beforehand, with a sum of sizes that only a skipped or a false one widens. */
const FORTY = "mkdir t; for i in {10..49}; do echo a > t/$i; done;";

const HELD_ROWS = {
  "a file that -I passes over still widens the columns": [
    `${FORTY} head -c 999 /dev/zero > t/z; count -lI t | sed -n '1p;$p'`,
    "   1 t/10\n  40 total\n",
  ],
  "a file's stated size widens the columns, not what it holds": needs("Linux", [
    `${FORTY} ln -s /proc/self/maps t/z; count -L t | head -1; count -L /proc/sys/kernel > out 2> /dev/null; grep -c '^ ' out; grep -c ostype out`,
    " 1 t/10\n0\n1\n",
  ]),
  "notes keep their places among rows that were held back": [
    `${FORTY} printf 'a\\r' > t/48; count -l t 2>&1 | tail -4 | cut -c1-17`,
    " 0 t/48\ncount: t/48: note\n 1 t/49\n39 total\n",
  ],
  "a long run shows its first rows at their final width": needs("Linux", [
    `${FORTY} truncate -s 1T t/z; mkfifo rows; count -l t > rows & head -1 rows; kill $! 2> /dev/null || true`,
    "            1 t/10\n",
  ]),
};

const MANY = 'mkdir many; perl -e \'link "short", "many/$_" for 1..900\';';

const DESCRIPTORS = {
  "a descriptor that is not open is never one of the program's own files": needs("Linux", [
    `${MANY} for n in 3 4 5 6 7 13 30; do (eval "exec $n<&-"; timeout 20 lc -j3 many /dev/fd/$n many 2>&1 | cut -d: -f3); done | sort -u`,
    " No such file or directory\n3600\n",
  ]),
  "every thread sees the descriptors that the program was given": needs("Linux", [
    `${MANY} for _ in 1 2 3 4 5; do lc -j3 many many /proc/thread-self/fd/7 many 7< long; done | uniq`,
    "6000\n",
  ]),
};

forEachBuild((build) => {
  testScripts(build, [...DIRECTORIES, ...BINARY, ...LARGE, ...LISTS]);
  testBehaviours(build, HELD_ROWS);
}, WITH_MACOS);

// The macOS build matches the composed form of each name.
forEachBuild((build) => testScripts(build, FILTERS), [...SAME_IN_PKG, "macos-on-linux"]);

forEachBuild((build) => testBehaviours(build, { ...BRACES, ...OPERANDS }), SAME_IN_PKG);

// Each host has its own way to tell a terminal.
forEachBuild((build) => testBehaviours(build, NOTES));

forEachBuild((build) => {
  const [fewest, spare] = kindOf(build) === "pkg" ? [32, 48] : [5, 6];
  testScripts(build, VERY_LARGE);
  testBehaviours(build, {
    ...DESCRIPTORS,
    "a walk that is short of descriptors waits for the program's own": needs(
      "Linux",
      among(LINKED, [
        `for n in ${fewest} ${spare}; do (ulimit -n $n; lc -j8 -r --gitignore t); done`,
        "255000000\n255000000\n",
      ]),
    ),
  });
}, AS_RELEASED);

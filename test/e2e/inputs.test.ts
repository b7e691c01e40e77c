// Inputs and outputs that are not plain small files.

import { forEachBuild, needs, RELEASED_PKG, testScripts, WITH_MACOS } from "../support/shell.ts";

const nonBlocking = (stream) =>
  `perl -MFcntl -e 'fcntl(${stream}, F_SETFL, O_NONBLOCK); exec @ARGV'`;

/** 3,000,000 bytes, which is enough to be split or measured by its size. */
const BIG = "yes 'one two' | head -375000 > big;";

/** Waits up to 20 seconds for a file to have something in it. */
const AWAIT = 'await() { for _ in {1..400}; do [ -s "$1" ] && return; sleep .05; done; false; };';

const STREAMS = [
  [
    "(printf 'x\\xe2'; await-reader; printf '\\x80'; await-reader; printf '\\x83y') | wc -wm",
    "      2       3\n",
  ],
  needs("Unix", ["mkfifo pipe; cat long > pipe & wc -lc pipe", "    600   12000 pipe\n"]),
  needs("Unix", ["wc -l /dev/null <(cat long) | cut -c1-7", "      0\n    600\n    600\n"]),
  needs("Unix", [
    `(cat long; await-reader; cat long; await-reader) | ${nonBlocking("STDIN")} wc -l`,
    "1200\n",
  ]),
  needs("Unix", [
    `(printf lo; await-reader; printf ng) | ${nonBlocking("STDIN")} wc -l --files0-from=-`,
    "600 long\n",
  ]),
  // Nothing is read from the pipe until a write to it has been refused.
  needs("Linux", "no emulation", [
    `${nonBlocking("STDOUT")} strace -Z -o log -e trace=write,writev wc $(yes short | head -9000) |
      (until grep -qs EAGAIN log; do sleep .02; done; grep -c short)`,
    "9000\n",
  ]),
  needs("Linux", [
    "printf 'a b\\nc\\n\\4' | script -qec 'wc > out' /dev/null > /dev/null; cat out",
    "      2       3       6\n",
  ]),
];

const SHARED_OFFSETS = [
  needs("the size of a redirected file", [
    "{ read -r _; wc; wc -c; } < long",
    "  599  2396 11980\n0\n",
  ]),
  [`${BIG} { read -r _; wc -c; wc -c; } < big`, "2999992\n0\n"],
  needs("the size of a redirected file", [
    `${BIG} { read -r _; wc -j2; cat; } < big`,
    " 374999  749998 2999992\n",
  ]),
  needs("the size of a redirected file", [
    `${BIG} wc -j2 -l - - < big`,
    " 375000 -\n      0 -\n 375000 total\n",
  ]),
  needs("Linux", [
    "truncate -s 1T huge; wc -c huge; wc -c < huge",
    "1099511627776 huge\n1099511627776\n",
  ]),
];

const SIZES = [
  ...["/proc/version", "/sys/devices/system/cpu/online"].map((path) =>
    needs("Linux", [
      `cat ${path} > copy; cmp <(wc -c < copy; wc -w < copy) <(for f in -c -w; do wc $f ${path} | cut -d' ' -f1; done) && wc -c < copy | grep -q '[1-9]' && echo same`,
      "same\n",
    ]),
  ),
  ["head -c 4096 long > page; wc -c page empty", "4096 page\n   0 empty\n4096 total\n"],
];

const NAMES = [
  needs("Unix", ["cp short $'a\\nb'; wc -l $'a\\nb'", "2 'a'$'\\n''b'\n"]),
  needs("Linux", [
    "cp short $'\\xe9t\\xe9'; wc -l '' $'\\xe9t\\xe9' 2> /dev/null | cat -v",
    " 2 M-itM-i\n 2 total\n",
  ]),
  needs("Linux", [
    "mkdir $'\\xff'; cp short $'\\xff/\\xfe'; count -l $'\\xff' | cat -v",
    "2 M-^?/M-~\n",
  ]),
  needs("Linux", [
    "wc $'\\e[2J\\xc2\\x9b'",
    "",
    "wc: ''$'\\033''[2J'$'\\302\\233': No such file or directory\n",
    1,
  ]),
  needs("Unix", ["count $'--\\e[2J' 2>&1 | head -1", "count: unrecognized option '--\\033[2J'\n"]),
];

const OUTPUT = [
  needs("Unix", ["set -o pipefail; wc --files0-from=/dev/zero 2>&1 | head -c 3", "wc:", "", 141]),
  needs("Linux", ["wc -l gone short 2> /dev/full", " 2 short\n 2 total\n", "", 1]),
  needs("Unix", [
    "set -o pipefail; wc -l $(yes short | head -20000) | head -1",
    "     2 short\n",
    "",
    141,
  ]),
  needs("Unix", [
    "trap '' PIPE; set -o pipefail; wc -l $(printf 'short %.0s' {1..20000}) | head -1",
    "     2 short\n",
    "",
    141,
  ]),
  [
    "for _ in 1 2 3 4; do wc -l $(yes long | head -3000) & done | sort | uniq -c",
    "  12000      600 long\n      4  1800000 total\n",
  ],
  needs("Linux", [
    "strace -o log -e trace=write wc $(yes long | head -999) > out; awk '/^write.1,/ { n++; if ($NF > 4096) print } END { print (n > 7) }' log",
    "1\n",
  ]),
  needs("Unix", [
    `${AWAIT} mkfifo pipe; wc -l short pipe > out & await out; cat out; : > pipe; wait`,
    "      2 short\n",
  ]),
  [
    `${AWAIT} { printf 'short\\0'; await out && printf long; } | wc -l --files0-from=- > out; tail -1 out`,
    "602 total\n",
  ],
  needs("Unix", ["seq 500 | xargs touch; ulimit -n 32; wc -j8 [0-9]* | tail -1", "0 0 0 total\n"]),
];

forEachBuild((build) => {
  testScripts(build, [...STREAMS, ...SHARED_OFFSETS, ...SIZES, ...NAMES, ...OUTPUT]);
}, WITH_MACOS);

// test/kernel takes each count past 2^32. These take the hosts' offsets there, without reading all that comes before.
const HUGE = "truncate -s 4100M huge; echo ' end' >> huge;";
const FROM_4090M = "{ dd bs=1M skip=4090 count=0 2> /dev/null; wc -j2 -lc; } < huge";

forEachBuild((build) => {
  testScripts(build, [
    needs("very large inputs", "Unix", [`${HUGE} ${FROM_4090M}`, "         1   10485765\n"]),
  ]);
}, WITH_MACOS);

forEachBuild(
  (build) => {
    testScripts(build, [
      needs("very large inputs", [`${HUGE} wc -lc huge`, "         1 4299161605 huge\n"]),
    ]);
  },
  ["native", RELEASED_PKG],
);

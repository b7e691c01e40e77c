import { UNPRIVILEGED } from "../support/machine.ts";
import { forEachBuild, testScripts, WITH_MACOS } from "../support/shell.ts";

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
  ["ln -s tree link; count --total=only link", "3 4 8\n"],
  [
    `ln -s .. tree/b/up; ln -s ../short tree/link; touch tree/.dot tree/é; count -r tree ${NAMES_ONLY}`,
    ".dot\nA.md\nb/inner.txt\nb.txt\nlink\né\n",
  ],
  [
    "mkfifo tree/pipe; ln -s /dev/zero tree/device; perl -MIO::Socket::UNIX -e 'IO::Socket::UNIX->new(Local => \"tree/socket\") or die'; count tree",
    TOP,
  ],
  [
    `chmod 0 tree/b tree/A.md; ${UNPRIVILEGED} count -rl tree; status=$?; chmod 700 tree/b; exit $status`,
    "1 tree/b.txt\n1 total\n",
    "count: tree/A.md: Permission denied\ncount: tree/b: Permission denied\n",
    1,
  ],
  ["ln -s gone tree/B; count tree", TOP, "count: tree/B: No such file or directory\n", 1],
];

const FILTERS = [
  [`count -r --include '*.txt' tree ${NAMES_ONLY}`, "b/inner.txt\nb.txt\n"],
  [`count -r --include 'A*' --include 'i*' tree ${NAMES_ONLY}`, "A.md\nb/inner.txt\n"],
  [`count -r --include '*.txt' --exclude 'b.*' tree ${NAMES_ONLY}`, "b/inner.txt\n"],
  ["count -r --exclude b tree", TOP],
  ["count -l --exclude '*' short", "2 short\n"],
];

const LARGE = [
  [
    'perl -e \'for (1..5000) { mkdir "dd"; chdir "dd" } open F, ">f"; print F "a b\\n"\'; ulimit -n 32; count -r --total=only dd',
    "1 2 4\n",
  ],
  // More than are kept from the first pass over the tree.
  [
    "mkdir many; perl -e 'link \"short\", \"many/$_\" for 1..51000'; ulimit -n 64; count many | sed -n '1p;51000,$p'; lc many",
    "     2      3     15 many/1\n     2      3     15 many/9999\n102000 153000 765000 total\n102000\n",
  ],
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

forEachBuild(
  (build) => testScripts(build, [...DIRECTORIES, ...FILTERS, ...LARGE, ...LISTS]),
  WITH_MACOS,
);

// The notes on names that a filter would have passed over.

import { forEachBuild, needs, SAME_IN_PKG, testBehaviours } from "../support/shell.ts";

const TREE = "mkdir -p nm/in src; echo > a.ts; echo > nm/b.ts; echo > nm/in/c.ts; echo > src/d.ts;";
const IN_LIST = "but filters do not choose among the names in a list; leave it out of the list";
const ABOVE = "but this was named; name that directory's parent instead";
const whichNames = (command) => `${command} 2>&1 > /dev/null | cut -d: -f2 | xargs`;
const onTerminal = (command) => `script -qec "${command} > out" /dev/null`;

forEachBuild((build) => {
  testBehaviours(build, {
    "a list of any kind gets the note, with advice for a list": [
      `printf 'short\\ntree/A.md\\n' > l; lc --include '*.md' --files-from l; cat l | lc --exclude short --files-from -
      tr '\\n' '\\0' < l | lc --exclude short --files0-from -`,
      "4\n4\n4\n",
      ["--include", "--exclude", "--exclude"]
        .map((option) => `lc: short: note: ${option} would pass over this, ${IN_LIST}\n`)
        .join(""),
    ],
    "-I notes a binary file in a list, and counts it": [
      "printf 'x\\0\\n' > bin; printf 'short\\nbin\\n' | lc -I --files-from -",
      "3\n",
      `lc: bin: note: -I would pass over this, ${IN_LIST}\n`,
    ],
    "a directory that a name spells out is noted, whichever name comes first": [
      `${TREE} lc --exclude nm a.ts nm/in/c.ts; git init -q; echo nm/ > .gitignore; lc --gitignore ./nm/b.ts a.ts`,
      "2\n2\n",
      `lc: nm/in/c.ts: note: --exclude would pass over the directory nm, ${ABOVE}\n` +
        `lc: ./nm/b.ts: note: --gitignore would pass over the directory nm, ${ABOVE}\n`,
    ],
    "a piped list notes the names that came before the first one outside that directory": [
      `${TREE} ${whichNames("printf '%s\\n' nm/b.ts nm/in/c.ts a.ts | lc --exclude nm --files-from -")}`,
      "nm/b.ts nm/in/c.ts\n",
    ],
    "a directory that all the names share was meant": [
      `${TREE} lc --exclude nm nm/b.ts ./nm//in/c.ts; find nm | lc --exclude nm --files-from -; lc --exclude nm nm/b.ts`,
      "2\n2\n1\n",
    ],
    "a directory below the shared one was not": [
      `${TREE} ${whichNames("lc --exclude nm --exclude in nm/b.ts nm/in/c.ts")}`,
      "nm/in/c.ts\n",
    ],
    "an absolute name spells out no directory": needs("Unix", [
      `${TREE} lc --exclude nm a.ts "$PWD/nm/b.ts"`,
      "2\n",
    ]),
    "an --include that takes in a directory takes in the names deep below it": [
      `${TREE} lc --include nm/ nm/b.ts nm/in/c.ts`,
      "2\n",
    ],
    "three names are printed, and the others counted once each": needs("no emulation", [
      `seq 5000 | xargs touch; printf '\\0' > 4999; seq 5000 | lc -I --include '*.c' --files-from - 2>&1 > /dev/null | sed 1,3d`,
      "lc: note: 4997 other inputs have the same cause as 3 (not-filtered)\n",
    ]),
    "a name that is given twice excuses only one file that was passed over": [
      `mkdir e; echo > e/a.o; echo > e/b.o; run() { lc --exclude '*.o' "$@" > out 2> said && grep -c 'no file was counted' said; }
      run e e/a.o ./e/a.o; printf '%s\\n' e e/a.o e/a.o | run --files-from -; run e e/a.o e/b.o || true`,
      "1\n1\n0\n",
    ],
    "a glob that matches a sole operand, or a name in a list, has matched": needs("Linux", [
      `${onTerminal("lc --include short short")}; echo short > l; ${onTerminal("lc --include short --files-from l")}
      ${onTerminal("lc --include none short")}`,
      "lc: none: note: this glob matched nothing in any directory\r\n",
    ]),
    "directories alone add no unnamed files": ["lc -r tree tree/b", "4\n"],
  });
}, SAME_IN_PKG);

// Operands that overlap, and --group.

import { dirname } from "node:path/posix";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../support/arbitraries.ts";
import { forEachBuild, needs, SAME_IN_PKG, shell, testBehaviours } from "../support/shell.ts";

const path = fc
  .tuple(
    fc.array(fc.constantFrom("a", "b", "skip"), { maxLength: 3 }),
    fc.constantFrom("x.c", "y.c", "z.o", "w"),
  )
  .map(([directories, name]) => [...directories, name].join("/"));
const above = (name) => (name.includes("/") ? [dirname(name), ...above(dirname(name))] : []);
const SPELLINGS = [(name) => name, (name) => `./${name}`, (name) => name.replace("/", "//")];

const mix = fc.uniqueArray(path, { minLength: 1, maxLength: 14, size: "max" }).chain((below) => {
  const files = below.map((name) => `t/${name}`);
  const all = [...new Set([...files, ...files.flatMap(above)])];
  return fc.record({
    files: fc.constant(files),
    names: fc.shuffledSubarray(all, { minLength: 1 }),
    spelling: fc.nat(),
    isRecursive: fc.boolean(),
    excludes: fc.boolean(),
    way: fc.constantFrom("operands", "list", "pipe"),
    key: fc.constantFrom("ext", "dir", "dir:0", "dir:2"),
  });
});

function standsFor(name, file, { isRecursive, excludes }) {
  if (!file.startsWith(`${name}/`)) return name === file;
  const rest = file.slice(name.length + 1).split("/");
  const isExcluded = excludes && rest.some((each) => each === "skip" || each.endsWith(".o"));
  return !isExcluded && (isRecursive || rest.length === 1);
}

/** Each file has a power of two of lines, so a total says which were counted, and how often. */
function scriptFor(each, index) {
  // In a piped list, only a directory that comes before its files is known in time.
  const isFile = (name) => each.files.includes(name);
  const ordered =
    each.way === "pipe" ? each.names.toSorted((a, b) => isFile(a) - isFile(b)) : each.names;
  const names = ordered.map((name, at) => SPELLINGS[(each.spelling + at) % 3](name)).join(" ");
  const options = `-ql --json ${each.isRecursive ? "-r" : ""} ${each.excludes ? "--exclude skip --exclude='*.o'" : ""}`;
  const run = (more) =>
    ({
      operands: `count ${options} ${more} ${names}`,
      list: `printf '%s\\n' ${names} > list; count ${options} ${more} --files-from list`,
      pipe: `printf '%s\\n' ${names} | count ${options} ${more} --files-from -`,
    })[each.way];
  return `cd ${index}; { ${run("")}; } | tr -d '\\n'; echo; { ${run(`--group=${each.key}`)}; } | tr -d '\\n'; echo; cd ..`;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

forEachBuild((build) => {
  test("any mix of a tree's files and directories counts each file once, and its groups add up", async () => {
    const mixes = await fc.sample(mix, runs(build === "native" ? 200 : 25));
    const files = Object.fromEntries(
      mixes.flatMap((each, index) =>
        each.files.map((name, at) => [`${index}/${name}`, "\n".repeat(2 ** at)]),
      ),
    );
    const { stdout, stderr } = shell(build, mixes.map(scriptFor).join("\n"), { files });
    expect(stderr).toBe("");
    const reports = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    mixes.forEach((each, index) => {
      const wanted = each.files.flatMap((file, at) =>
        each.names.some((name) => standsFor(name, file, each)) ? [2 ** at] : [],
      );
      const [rows, { groups, total }] = reports.slice(2 * index);
      expect(
        [
          rows.files.map(({ lines }) => lines).sort((a, b) => a - b),
          sum(groups.map(({ files }) => files)),
          sum(groups.map(({ lines }) => lines)),
          total.lines,
        ],
        JSON.stringify(each),
      ).toEqual([wanted, wanted.length, sum(wanted), sum(wanted)]);
    });
  });

  testBehaviours(build, {
    "the names from find give wc's total, with no note": [
      "find tree | xargs lc; find tree -depth | xargs lc -r; find tree | lc --files-from=-",
      "4\n4\n4\n",
    ],
    "a name given twice is counted twice, beside its directory too": [
      "lc -q tree tree/A.md ./tree/A.md; lc -qr tree/b tree tree/b",
      "5\n5\n",
    ],
    "a file that is named and found takes the row of the found one": [
      "count -ql ./tree/b.txt short tree",
      " 2 short\n 2 tree/A.md\n 1 tree/b.txt\n 5 total\n",
    ],
    "what a walk does not follow or list is not taken for found": needs("Unix", [
      "ln -s b tree/link; lc -qr tree tree/link/inner.txt tree/gone tree/b.txt/ 2>&1",
      "lc: tree/gone: No such file or directory\nlc: tree/b.txt/: Not a directory\n5\n",
      "",
      1,
    ]),
    "a broken link that is named and found is reported once": needs("Unix", [
      "ln -s gone tree/link; find tree | xargs lc",
      "4\n",
      "lc: tree/link: No such file or directory\n",
      123,
    ]),
    "a named file that -I or --gitignore passes over in its directory is counted once": [
      "printf '\\0\\n' > tree/bin; echo b > tree/.gitignore; find tree | xargs lc -qrI --gitignore; find tree | lc -qI --files-from=-",
      "6\n6\n",
    ],
    "a directory that adds files to the named ones gets one note": [
      "lc tree tree/b tree/A.md 2>&1 | cut -c1-47; printf 'short\\ntree\\n' | lc --files-from=- 2>&1 | grep -c 'tree: note'",
      "lc: tree: note: this directory's files were cou\n4\n1\n",
    ],
    "directories that do not overlap get none": ["lc tree tree/b short", "6\n"],
    "a subdirectory that is named was not left out": [
      "mkdir -p d/e d/f; lc d d/e d/f; lc d d/e",
      "0\n0\n",
      "lc: d: note: no file was counted: its subdirectories were left out; try -r\n",
    ],
    "extensions group by what follows the last dot": [
      "touch tree/{.rc,end.,a.tar.gz,C.MD}; count -l --group=e tree short - < long",
      "  2 (none)\n  0 *.MD\n  0 *.gz\n  2 *.md\n  1 *.txt\n600 -\n605 total\n",
    ],
    "found files group by their directory below the operand": [
      "lc -r --group=dir tree/; cd tree; lc -r --group=dir:5 --total=never .; lc -r --group=dir:0 ./",
      "3 tree\n1 tree/b\n4 total\n3 .\n1 ./b\n4 ./\n",
    ],
    "named files group by the start of their names": [
      "lc --group=dir short ./long ./tree/b/inner.txt tree//b/inner.txt --total=never; lc --group=dir:2 tree/./b/inner.txt",
      "602 .\n  1 ./tree\n  1 tree\n1 tree/b\n",
    ],
    "--total and --json treat groups as they do files": [
      "lc --group=ext --total=only tree; lc --group=ext --total=always short; lc --group=ext --json tree",
      '3\n2 (none)\n2 total\n{"files":[\n],"groups":[\n {"name":"*.md","files":1,"lines":2}\n,{"name":"*.txt","files":1,"lines":1}\n],"total":{"lines":3},"errors":[]}\n',
    ],
    "a bad key is refused": [
      "for key in '' size ext:1 dir: dir:-1; do lc --group=$key short 2>&1 | grep -c 'Use extension'; done",
      "1\n".repeat(5),
    ],
  });
}, SAME_IN_PKG);

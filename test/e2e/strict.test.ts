// --strict and --allow: every note reaches standard error, the JSON and the status by one rule.

import { expect, test } from "vitest";
import { noteCodes } from "../../src/options/note-codes.ts";
import { ADVICE, WITHOUT_COMMAND } from "../support/note-causes.ts";
import { forEachBuild, needs, SAME_IN_PKG, shell, testBehaviours } from "../support/shell.ts";

const DEBIAN = "Debian's tools";

const CAUSES = [["no-operand", "no glob", "true", "lc -r"], ...ADVICE, ...WITHOUT_COMMAND];

test("the codes are listed in byte order, and once each", () => {
  expect(noteCodes()).toEqual([...new Set(noteCodes())].sort());
});

/** The codes that it prints, and then its status. */
const verdict = (command) =>
  `${command} --strict > out 2> said; status=$?; echo $(sed 's/.*note \\[\\([^]]*\\).*/\\1/' said) $status`;

forEachBuild((build) => {
  test.each(noteCodes())("%s can be given, and allowed", (code) => {
    const cause = CAUSES.find((each) => each[0] === code);
    const [, , make, command] = cause;
    const run = (option) =>
      shell(build, `${make}; ${command} --strict --json ${option}`, { needs: cause.needs });
    const given = run("");
    const allowed = run(`--allow=${code}`);
    const { notes, ...counts } = JSON.parse(given.stdout);
    expect([given.status, notes.map((note) => note.code)]).toEqual([2, [code]]);
    expect(given.stderr).toContain(`note [${code}]: ${notes[0].message}\n`);
    expect(allowed).toMatchObject({ stderr: "", status: 0 });
    const files = counts.files.map(({ notes: _notes, ...row }) => row);
    expect(JSON.parse(allowed.stdout)).toEqual({ ...counts, files });
  });

  testBehaviours(build, {
    "a failure outranks a note": ["printf a > f; lc -q --strict f gone 2> said", "0\n", "", 1],
    "an unknown code is refused, and the known ones are listed": [
      "lc --allow=open-line,bogus short 2> said; echo $?; grep -c bogus said; grep -o unnamed-files said",
      "1\n1\nunnamed-files\n",
    ],
    "wc refuses --strict, which could not fail there": ["wc --strict short 2> said", "", "", 1],
    "allowing one code leaves the others, and brings no hint in its place": [
      `gzip < long > f; printf a > g; ${verdict("lc --allow=compressed f")}; ${verdict("lc --allow=compressed f g")}
        ${verdict("lc --allow=compressed --allow=binary,open-line f g")}`,
      "0\nopen-line 2\n0\n",
    ],
    "-c alone gets the notes that need no content": [
      `gzip < long > f; ${verdict("count -c f")}; ${verdict("count -c tree")}`,
      "0\nsubdirectories 2\n",
    ],
    "the JSON counts every note, though only three are printed": [
      `mkdir d; for name in 1 2 3 4 5; do printf a > d/$name; done
        lc --strict --json d 2> said | grep -o 'open-line","count":5,"name":"d/1"'; lc said`,
      'open-line","count":5,"name":"d/1"\n4\n',
    ],
    "a compressed copy beside its original is no miss": [
      `gzip -k tree/b.txt; ${verdict("lc -rz --include '*.txt' tree")}; rm tree/b.txt; ${verdict("lc -rz --include '*.txt' tree")}`,
      "0\nnot-included 2\n",
    ],
    "what --exclude or --gitignore would pass over is no miss": [
      `cp short tree/C.TXT; ${verdict("lc -r --include '*.txt' --exclude 'C.*' tree")}
        echo 'C.*' > tree/.gitignore; ${verdict("lc -r --include '*.txt' --gitignore tree")}`,
      "0\n0\n",
    ],
    "a name in another case is found by every form of glob": [
      `mkdir -p d/s; touch d/s/Make.TXT; for glob in '*.txt' '*.Txt' 'make*' '*.t?t' '*.tx[t]' '*.{c,txt}' 'S/*' '**/make.txt' 'make[.]txt' '*.tx'; do
        lc -rq --strict --json --include "$glob" d | grep -c near-miss; done | xargs`,
      "1 1 1 1 1 1 1 1 1 0\n",
    ],
    "what a piped list names after its directory was not left out": [
      `gzip < short > tree/c.txt.gz; for later in tree/c.txt.gz tree/b.txt; do
        printf '%s\\n' tree $later | lc -rzq --json --include '*.txt' --files-from=- | grep -c not-included; done`,
      "0\n1\n",
    ],
    "an archive in an archive, and a 7z, may hold what was asked for": needs(DEBIAN, [
      `tar cf inner.tar tree; touch x.7z; tar cf f inner.tar x.7z tree/A.md; ${verdict("lc -a --include '*.md' f")}`,
      "not-included not-included 2\n",
    ]),
    "a name is repeated only within one archive, and only if both were counted": needs(DEBIAN, [
      `tar cf f short long; ${verdict("lc -a f f")}; tar rf f ./short; ${verdict("lc -a f")}; ${verdict("lc -a --exclude short f")}`,
      "0\nrepeated-name 2\n0\n",
    ]),
    "a name is still known after more than are remembered, and forgotten with its archive": needs(
      DEBIAN,
      [
        `python3 -Wignore -c "import zipfile
for name, more in ('f', []), ('g', [65535]):
  with zipfile.ZipFile(name, 'w') as z:
    for n in [*range(70000), *more]: z.writestr(str(n), '')"
        ${verdict("lc -a f f")}; ${verdict("lc -a f g")}`,
        "0\nrepeated-name 2\n",
      ],
    ),
    "long names that differ only at their end are no repeat": needs(DEBIAN, [
      `long=$(printf 'x%.0s' {1..100000}); tar cf f --transform "s/^/$long/" short long; ${verdict("lc -a f")}
        tar rf f --transform "s/^/$long/" short; ${verdict("lc -a f")}`,
      "0\nrepeated-name 2\n",
    ]),
    "a format that -z does not know is noted if it was named or piped": [
      `mkdir d; printf 'x\\x9c\\0\\1\\n' > d/f; for run in 'lc -z d/f' 'count -zc d/f' 'lc -z' 'lc -z d'; do
        $run --json < d/f 2> said | grep -c 'code.:.not-compressed'; done; true`,
      "1\n1\n1\n0\n",
    ],
    "a table that ends inside a quote, and inside a line, may be cut off": [
      `for end in '' '\\n'; do printf 'a,b\\n1,"x'$end | lc --csv 2>&1 | grep -c 'cut off'; done; true`,
      "1\n0\n",
    ],
  });
}, SAME_IN_PKG);

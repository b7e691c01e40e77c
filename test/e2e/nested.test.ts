// -A, and zips that must be copied. nest-properties.test.ts holds random nests to Python's readers.

import { expect, test } from "vitest";
import { DEBIAN, noted, poke, python, said } from "../support/archives.ts";
import {
  AS_RELEASED,
  among,
  forEachBuild,
  madeOnce,
  needs,
  shell,
  testBehaviours,
} from "../support/shell.ts";

const TOO_LARGE =
  "Its inner archives state far too much for its size, so the rest was not counted; extract it first";

const BEHAVIOURS = {
  "an inner archive stands for its entries, in its place": [
    "zip -q i.zip long; tar czf 1.gz short; tar cf o.tar short i.zip 1.gz mixed; count -Al --total=never o.tar",
    "      2 o.tar/short\n    600 o.tar/i.zip/long\n      2 o.tar/1.gz/short\n      2 o.tar/mixed\n",
  ],
  "without -A, a message about an inner archive advises it": [
    "zip -q i.zip long; zip -q o.zip short i.zip; lc -a o.zip",
    "2\n",
    ...said("o.zip/i.zip", "Cannot unpack zip; -I passes over it; or try -A"),
  ],
  "a found file is entered by its content, and once if it is named too": [
    "mkdir g; zip -q g/k.jar long; cp short g/s.txt; for o in -A -AI '-A --include=[ls]*'; do lc $o g g/k.jar; done; printf 'g\\ng/k.jar\\n' | lc -qA --include='[ls]*' --files-from=-",
    "602\n602\n602\n602\n",
  ],
  "a document is not entered, and -I passes over it": [
    "mkdir g; zip -q g/r.docx long; cp short g; tar czf o.tgz g; lc --strict -AI g o.tgz",
    "4\n",
  ],
  "--include looks into what it would pass over, but --exclude does not": [
    "tar czf layer long short; zip -q o.zip layer mixed; lc --strict -A --include=long o.zip; lc -qA --include=long --exclude=layer o.zip",
    "600\n0\n",
  ],
  "an --include that matches an archive takes all that is in its inner ones": [
    "tar cf k.tar short; zip -q i.zip k.tar long; tar cf o.tar i.zip mixed; lc -A --include=i.zip o.tar",
    "602\n",
  ],
  "names are compared within one archive": [
    "tar cf i.tar short; tar cf o.tar short i.tar; lc -A o.tar; tar rf o.tar i.tar; lc -A o.tar",
    "4\n6\n",
    noted(
      "o.tar",
      "holds a name more than once, and each was counted; to count only the last, extract it first",
    ),
  ],
  "the outer archive goes on after a fault in an inner one": [
    "zip -q i.zip long; truncate -s -9 i.zip; tar czf o.tgz i.zip short; lc -A o.tgz",
    "2\n",
    ...said("o.tgz/i.zip", "The zip's directory is missing, so it may be cut off"),
  ],
  "an inner tar that is cut off does not read on into the outer one": [
    "tar c long | head -c 2512 > i.tar; seq 200000 > s; tar c s | head -c 400512 > k.tar; tar cf o.tar i.tar k.tar long; count -Ac --total=only o.tar 2> /dev/null",
    "414000\n",
    "",
    1,
  ],
  "a zip's CRC of an inner tar is verified": [
    `tar cf i.tar long; zip -q0 o.zip i.tar; ${poke("o.zip", 5000)}; lc -A o.zip > /dev/null`,
    "",
    ...said("o.zip/i.tar", "The entry fails its checksum"),
  ],
  "the ninth archive is not entered": [
    "cp long in; for n in $(seq 9); do tar cf o in short; mv o in; done; lc -A in",
    "16\n",
    ...said(
      `${"in/".repeat(8)}in`,
      "Lies inside 8 other archives, and was not entered; extract it first",
    ),
  ],
  "a zip from a pipe has the rows of its file": [
    "zip -q z.zip short long; cat z.zip | count -al",
    "      2 -/short\n    600 -/long\n    602 total\n",
  ],
  "a pipe that is no archive is counted under -A as under -z": [
    "gzip < long | lc -A; xz < long | head -c 20 | lc -A",
    "600\n0\n",
    ...said("'standard input'", "Compressed data is cut off"),
  ],
  "a path of very many names is refused a glob": [
    `${python("t = T.open('z.tar', 'w'); t.addfile(T.TarInfo('a/' * 100000 + 'b')); t.close()")}; lc -a --exclude=x/y z.tar 2>&1 | grep -c 'over 2048 names'`,
    "1\n",
  ],
  "-z notes a zip that --include passes over": [
    "mkdir g; cp short g/a.csv; zip -q g/b.csv.zip long; lc -z --include='*.csv' g",
    "2\n",
    noted("g/b.csv.zip", "may hold what was asked for, but --include passed over it; try -a"),
  ],
  "plain text that is named as lzma is noted": [
    "cp short s.lzma; lc -z s.lzma",
    "2\n",
    noted(
      "s.lzma",
      "is named as compressed data or an archive, but is neither, and was counted as stored",
    ),
  ],
  "an entry that cannot be unpacked is to be extracted": [
    "xz --format=lzma long; tar cf z.tar long.lzma; lc -a z.tar",
    "0\n",
    ...said("z.tar/long.lzma", "Cannot unpack lzma; extract it first"),
  ],
};

const LINKS = {
  "a directory of links to directories says that they are not followed, unless they are named":
    needs("Unix", [
      "mkdir r; ln -s ../tree r/now; lc -r r; lc -r r r/now",
      "0\n4\n",
      noted("r", "no file was counted: links to directories are not followed; name them instead"),
    ]),
};

const LARGE =
  madeOnce(`seq 2000000 > s; zip -q0 i.zip s; tar c i.zip short | gzip -1 > o.tgz; tar cf o.tar i.zip
  ${python("import functools as F; pack = lambda d, n: (lambda b: (lambda z: [[z.writestr(f'{i}.zip' if n else f'{i}', d) for i in range(16)], z.close()])(Z.ZipFile(b, 'w', 8)) and b.getvalue())(io.BytesIO()); open('bomb.zip', 'wb').write(F.reduce(pack, range(6), bytes(3000000)))")}`);

const COPIES = {
  "a large zip in a stream is copied": ["lc -A o.tgz; cat i.zip | lc -a", "2000002\n2000000\n"],
  // Windows does not go by TMPDIR, but wine itself does. test/release/windows.test.ts has this for Windows.
  "a copy leaves nothing behind": needs("Unix", [
    "t=$(mktemp -d); TMPDIR=$t lc -A o.tgz; rmdir $t",
    "2000002\n",
  ]),
  "a copy that cannot be made names the directory, and the rest is counted": needs("Unix", [
    "TMPDIR=/no/such lc -A o.tgz o.tar",
    "2000002\n",
    ...said(
      "o.tgz/i.zip",
      "Cannot copy the zip to the temporary directory '/no/such': No such file or directory",
    ),
  ]),
  "a copy that grows too large for the system is an error": needs("Unix", [
    "ulimit -f 1000; TMPDIR=/tmp lc -A o.tgz",
    "2\n",
    ...said("o.tgz/i.zip", "Cannot copy the zip to the temporary directory '/tmp': File too large"),
  ]),
};

function withNeeds(cases, inputs) {
  const marked = (each) =>
    needs(DEBIAN, ...(each.needs ?? []), inputs === undefined ? each : among(inputs, each));
  return Object.fromEntries(Object.entries(cases).map(([name, each]) => [name, marked(each)]));
}

forEachBuild((build) => testBehaviours(build, withNeeds({ ...BEHAVIOURS, ...LINKS })));

forEachBuild((build) => {
  testBehaviours(build, withNeeds(COPIES, LARGE));

  test("a bomb ends at the same entry on any threads, and later inputs are counted", () => {
    const run = (threads) =>
      shell(build, `count -qAc -j${threads} bomb.zip short`, { inputs: LARGE, needs: [DEBIAN] });
    const alone = run(1);
    expect(alone).toMatchObject({ stderr: `count: bomb.zip: ${TOO_LARGE}\n`, status: 1 });
    expect(alone.stdout).toContain(" 15 short\n");
    expect(run(5)).toEqual(alone);
  });
}, AS_RELEASED);

forEachBuild(
  (build) => {
    test("memory and open files do not grow with the number of archives", () => {
      const script = `tar czf i.tgz long; zip -q i.zip long; seq 200000 > s; zip -q0 k.zip s; mkdir g
        ${python("z = Z.ZipFile('g/o.zip', 'w', 8); [z.write(f, f'{n}/{f}') for n in range(10000) for f in ('i.tgz', 'i.zip')]; z.close()")}
        for n in $(seq 100); do ln k.zip g/$n.zip; done; ulimit -n 12; /usr/bin/time -f %M lc -Aj2 g`;
      const { stdout, stderr } = shell(build, script, { needs: [DEBIAN, "Linux", "no emulation"] });
      expect(stdout).toBe(`${20_000 * 600 + 100 * 200_000}\n`);
      expect(Number(stderr)).toBeLessThan(40_000);
    });
  },
  ["native"],
);

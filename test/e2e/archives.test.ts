// -a. test/e2e/archive-properties.test.ts holds it to many writers, and to damage.

import { expect, test } from "vitest";
import {
  AS_RELEASED,
  forEachBuild,
  madeOnce,
  needs,
  shell,
  testBehaviours,
} from "../support/shell.ts";

const DEBIAN = "Debian's tools";
const python = (code) => `python3 -W ignore -c "import tarfile as T, zipfile as Z, io; ${code}"`;
const poke = (file, offset) =>
  `printf X | dd of=${file} bs=1 seek=${offset} conv=notrunc status=none`;
const said = (name, message) => [`lc: ${name}: ${message}\n`, 1];
const noted = (name, message) => `lc: ${name}: note: ${message}\n`;

/** One line feed, and then a match of 60,003 that only Deflate64's last length can hold. */
const LONG_MATCH =
  "UEsDBBUAAAAJAAAAIQC5aUGDBgAAAGTqAAABAAAAZuMaBVMHAFBLAQIVABUAAAAJAAAAIQC5aUGDBgAAAGTqAAABAAAAAAAAAAAAAAAAAAAAAABmUEsFBgAAAAABAAEALwAAACUAAAAAAA==";

const BEHAVIOURS = {
  "each entry has a row, in the archive's order": [
    "zip -q z.zip short long; count -a z.zip",
    "      2       3      15 z.zip/short\n    600    2400   12000 z.zip/long\n    602    2403   12015 total\n",
  ],
  "a tar is known by its content, in a file or a pipe": [
    "tar czf t ./short; count -al t; cat t | count -al; { echo; cat t; } > u; { read -r _; lc -a; lc -c; } < u",
    "      2 t/short\n      2 -/short\n2\n0\n",
  ],
  "any other input is counted as under -z": [
    "gzip < long | tee g | lc -a - g short; cat long | lc -a",
    "1202\n600\n",
  ],
  "each entry loses its own header": [
    "zip -q z.zip short long; lc -a --skip-header z.zip",
    "600\n",
  ],
  "a compressed entry is unpacked, under any outer compression": [
    `gzip -k long; xz -k short; tar cjf t.tbz long.gz short.xz; zip -q0 s.zip long.gz; ${python("z = Z.ZipFile('d.zip', 'w', 8); z.write('long.gz'); z.close()")}; lc -a t.tbz s.zip d.zip`,
    "1802\n",
  ],
  "Deflate64 can have a match of over 258 bytes": [
    `echo ${LONG_MATCH} | base64 -d > z.zip; lc -a z.zip`,
    "60004\n",
  ],
  "tars may follow one another, and bsdtar's padding may follow zstd": [
    "tar cf a short; cat a a > z.tar; lc -a z.tar; bsdtar --zstd -cf - long | lc -a",
    "4\n600\n",
  ],
  "a zip may have bytes before it, and zeros after": [
    "zip -q y.zip long; { echo start; cat y.zip; head -c 999 /dev/zero; } > z.zip; lc -a z.zip",
    "600\n",
  ],
  "a zip that other bytes follow is counted, and is an error": [
    "zip -q y.zip long; cat y.zip short > z.zip; lc -a z.zip",
    "600\n",
    ...said("z.zip", "The zip is followed by garbage, or its comment is cut off"),
  ],
  "a stored zip in a cut-off one is not taken for the whole": [
    "zip -q in.zip short; zip -q0 y.zip in.zip long; head -c 999 y.zip > z.zip; lc -a z.zip",
    "0\n",
    ...said("z.zip", "The zip's directory is missing, so it may be cut off"),
  ],
  "two zips in one file are not counted in part": [
    "zip -q y.zip long; cat y.zip y.zip > z.zip; lc -a z.zip",
    "0\n",
    ...said("z.zip", "The zip's directory covers only a part of it"),
  ],
  "links and macOS's attribute files are no entries": [
    "ln -s long l; cp long ._short; ln short h; tar cf z.tar short l ._short h; zip -qy z.zip short l ._short; lc -a z.tar z.zip",
    "4\n",
    noted("z.tar", "holds hard links, which were not counted; to count them too, extract it first"),
  ],
  "a zip's attributes can mark a directory, but cannot hide a file": [
    `${python("z = Z.ZipFile('z.zip', 'w'); d, f = Z.ZipInfo('d'), Z.ZipInfo('f'); d.external_attr = 16; d.create_system = 0; f.external_attr = 0xffffffff; z.writestr(d, ''); z.writestr(f, 'ab'); z.close()")}; count -ac z.zip`,
    "      2 z.zip/f\n",
  ],
  "an archive in a directory is entered whatever --include says, and wholly if that matches it": [
    "mkdir d; zip -q d/z.zip tree/A.md long; for g in '*.md' '*.zip' 'z.zip/tree/*'; do lc -a --include \"$g\" d; done; lc -qa --exclude '*.zip' d",
    "2\n602\n2\n0\n",
  ],
  "an archive that --include would not have taken gets no note": [
    "zip -q z.jar tree/A.md; lc -a --include '*.md' z.jar z.jar",
    "4\n",
  ],
  "nor does one that -I would have passed over": [
    "mkdir d; cp short d; zip -q d/z.jar long; lc -aI d/z.jar d 2> said && cut -c1-30 said",
    "602\nlc: d: note: this directory's \n",
  ],
  "an archive that gives nothing says why": [
    "zip -q z.zip long; lc -a --include '*.c' z.zip",
    "0\n",
    noted("z.zip", "no file was counted: --include passed over what it holds"),
  ],
  "-I does not hide an encrypted entry": [
    "zip -qP word z.zip long; zip -q z.zip short; lc -aI z.zip",
    "2\n",
    ...said("z.zip/long", "Cannot count an encrypted entry; extract it first"),
  ],
  "an archive in an archive is to be extracted": [
    "zip -q in.zip long; zip -q z.zip in.zip short; lc -a z.zip",
    "2\n",
    ...said("z.zip/in.zip", "Cannot unpack zip; -I passes over it; or extract it first"),
  ],
  "a stored entry's CRC is verified": [
    `zip -q0 z.zip long short; ${poke("z.zip", 1000)}; lc -ac z.zip`,
    "12015\n",
    ...said("z.zip/long", "Compressed data fails its checksum"),
  ],
  "a tar that is cut in an entry says so once": [
    "tar cf t long; head -c 612 t > z.tar; lc -a z.tar",
    "5\n",
    ...said("z.tar/long", "The archive is cut off in this entry"),
  ],
  "a tar that is cut in an entry that is passed over says so too": [
    "tar cf t short long; head -c 2000 t > z.tar; lc -a --exclude long z.tar",
    "2\n",
    ...said("z.tar", "The archive is cut off"),
  ],
  "a tar that is cut between entries gets a note": [
    "tar cf t short long; head -c 1024 t > z.tar; lc -a z.tar",
    "2\n",
    noted("z.tar", "lacks a tar's end blocks, so it may be cut off"),
  ],
  "a hole does not pass for the end of a tar": [
    "tar cf z.tar short long; dd if=/dev/zero of=z.tar bs=1k seek=1 count=2 conv=notrunc status=none; lc -a z.tar",
    "2\n",
    ...said("z.tar", "A header in the archive is damaged"),
  ],
  "a failed download is an error": [
    "echo '<html>' > z.tgz; lc -a z.tgz short",
    "2\n",
    ...said("z.tgz", "Holds no zip or tar, though it is named as one"),
  ],
  "a zip from a pipe must be saved": [
    "zip -q - long | lc -a",
    "0\n",
    ...said("'standard input'", "Cannot unpack zip; save it to a file, and count that with -a"),
  ],
  "entries that share their bytes cannot multiply the work": [
    `${python("z = Z.ZipFile('z.zip', 'w'); z.write('long'); z.filelist *= 9; z.close()")}; lc -a z.zip`,
    "600\n",
    ...said("z.zip", "The zip's entries come to more than its size"),
  ],
};

const MISNAMED =
  "is named as compressed data or an archive, but is neither, and was counted as stored";
const LFS_POINTER = "printf 'version https://git-lfs.github.com/spec/v1\\nsize 9\\n'";

forEachBuild((build) => {
  testBehaviours(
    build,
    Object.fromEntries(
      Object.entries(BEHAVIOURS).map(([name, each]) => [
        name,
        needs(DEBIAN, ...(each.needs ?? []), each),
      ]),
    ),
  );
  testBehaviours(build, {
    "a name that promises compression gets a note under -z": [
      "cp short f.gz; lc -z f.gz",
      "2\n",
      noted("f.gz", MISNAMED),
    ],
    "so does a tar's name, on text or on binary data, whatever is counted": [
      "cp short t.tar; printf 'a\\0\\1' > b.tar; lc -z t.tar b.tar; lc -zc t.tar b.tar",
      "2\n18\n",
      (noted("t.tar", MISNAMED) + noted("b.tar", MISNAMED)).repeat(2),
    ],
    "a tar that is only not compressed does not, nor an empty one": [
      "tar cbf 1 t.tgz short; head -c 1024 /dev/zero > e.tgz; lc -zc t.tgz e.tgz; lc -z e.tgz",
      "3072\n0\n",
    ],
    "a Git LFS pointer with such a name gets only its own note, even for bytes": [
      `${LFS_POINTER} > p.gz; lc -zc p.gz 2>&1 | cut -d, -f1`,
      "lc: p.gz: note: is a Git LFS pointer\n50\n",
    ],
  });
});

const LINES = 3_000_000;
const LARGE =
  madeOnce(`seq ${LINES} > f; gzip -1k f; zip -q1 d.zip f short; zip -q0 s.zip f short; zip -q0 g.zip f.gz short
  7z a -mx1 -mm=Deflate64 w.zip f short > /dev/null; tar cf t.tar f short; tar cf g.tar f.gz short; gzip -1 < g.tar > g.tgz
  zstd -q < t.tar > t.tzst; cp s.zip bad.zip; ${poke("bad.zip", 20_000_000)}`);

forEachBuild((build) => {
  const options = { inputs: LARGE, needs: [DEBIAN] };

  test.each(["d.zip", "s.zip", "g.zip", "w.zip", "t.tar", "g.tar", "g.tgz", "t.tzst"])(
    "a large entry of %s is counted alike on any threads",
    (name) => {
      expect(shell(build, `lc -aj1 ${name}; lc -aj3 ${name}`, options)).toEqual({
        stdout: `${LINES + 2}\n`.repeat(2),
        stderr: "",
        status: 0,
      });
    },
  );

  test("a CRC is verified across ranges", () => {
    expect(shell(build, "lc -aj3 bad.zip", options).stderr).toBe(
      "lc: bad.zip/f: Compressed data fails its checksum\n",
    );
  });
}, AS_RELEASED);

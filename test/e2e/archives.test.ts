// -a. test/e2e/archive-properties.test.ts holds it to many writers, and to damage.

import { expect, test } from "vitest";
import { DEBIAN, noted, poke, python, said } from "../support/archives.ts";
import {
  AS_RELEASED,
  forEachBuild,
  madeOnce,
  needs,
  shell,
  testBehaviours,
} from "../support/shell.ts";
import { callsUntil, readsIn } from "../support/strace.ts";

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
    "tar cf a short; cat a a > z.tar; lc -a --allow=repeated-name z.tar; bsdtar --zstd -cf - long | lc -a",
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
    "mkdir d; cp short d; zip -q d/z.jar long; lc -aI d/z.jar d",
    "602\n",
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
  "a stored entry's CRC is verified": [
    `zip -q0 z.zip long short; ${poke("z.zip", 1000)}; lc -ac z.zip`,
    "12015\n",
    ...said("z.zip/long", "The entry fails its checksum"),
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
  "a damaged tar is not taken for the zip that it ends in": [
    `zip -q in.zip long; tar cf z.tar short in.zip; ${poke("z.tar", 0)}; cp in.zip y.tar; lc -a z.tar y.tar`,
    "600\n",
    ...said("z.tar", "Holds no zip or tar, though it is named as one"),
  ],
  "a tar's first name may look like another format": [
    "for n in %PDF-notes 'BZh91AY&SY' $'\\37\\213'; do cp long \"$n\"; tar cf t \"$n\"; lc -a t; cat t | lc -a; gzip < t | lc -a; done | uniq -c | xargs",
    "9 600\n",
  ],
  "a tar's checksums may be signed": [
    `${python("import struct; t = T.open('t', 'w', format=0); t.add('long', chr(233)); t.close(); b = bytearray(open('t', 'rb').read()); b[148:156] = b' ' * 8; b[148:154] = b'%06o' % sum(struct.unpack('512b', b[:512])); open('t', 'wb').write(b)")}; lc -a t; cat t | lc -a`,
    "600\n600\n",
  ],
  "a named archive is entered once, though its directory is named too": [
    "mkdir d; zip -q d/k.jar long; tar cf d/t short; for i in '' -I; do lc -a $i d d/k.jar d/t; lc -a $i d/t ./d/k.jar d; done",
    "602\n".repeat(4),
  ],
  "named archives leave the three notes on filters to other names": [
    "for n in w x y z; do zip -q $n.jar tree/A.md; done; lc -a --include '*.md' ?.jar short 2>&1 | cut -d, -f1",
    "lc: short: note: --include would pass over this\n10\n",
  ],
  "a package is no document, whatever its first entry": [
    "cp short '[Content_Types].xml'; zip -q p.NUPKG ./*.xml; cp p.NUPKG p.jar; cp p.jar p; lc -a p.NUPKG p.jar p",
    "4\n",
    ...said("p", "Cannot unpack a zip that is a document; extract its text first"),
  ],
  "a Unicode Path field names its entry, unless the entry has been renamed since": [
    `${python("import struct, zlib; z = Z.ZipFile('z.zip', 'w'); a, b = Z.ZipInfo('a'), Z.ZipInfo('b'); a.extra = b.extra = b'up' + struct.pack('<HBI', 8, 1, zlib.crc32(b'a')) + b'x.c'; z.writestr(a, '1'); z.writestr(b, '22'); z.close()")}; count -ac z.zip; count -ac --include '*.c' z.zip`,
    "      1 z.zip/x.c\n      2 z.zip/b\n      3 total\n      1 z.zip/x.c\n",
  ],
  "64 KiB of garbage may follow zip64, or a zip with bytes before it": [
    "zip -q -fz y long; { cat y.zip; yes | head -c 65536; } > z.zip; lc -a z.zip; zip -q x long; cat short x.zip short > z.zip; lc -a z.zip; cat short y.zip short > z.zip; lc -a z.zip",
    "600\n".repeat(3),
    said("z.zip", "The zip is followed by garbage, or its comment is cut off")[0].repeat(3),
    1,
  ],
  "the rest of an entry in a later volume of pax is refused": [
    "tar --format=pax -cM -L10 -f 1.tar -f 2.tar long short; lc -a 2.tar",
    "2\n",
    ...said("2.tar/long", "Cannot count an entry that starts in another volume; extract it first"),
  ],
  "a hard link in pax may have the bytes that it states, or lack them": [
    `for data in "open('long', 'rb')" None; do for last in "t.add('short')" 0; do ${python("t = T.open('z.tar', 'w', format=2); t.add('long'); i = T.TarInfo('h'); i.type = T.LNKTYPE; i.size = 12000; i.pax_headers = {'comment': 'x'}; t.addfile(i, $data); $last; t.close()")}; lc -qa z.tar; done; done`,
    "602\n600\n".repeat(2),
  ],
  "only a plain tar can be stored as zeros": [
    "head -c 1024 /dev/zero | tee z.tgz > y.tar; gzip -k y.tar; lc -a y.tar y.tar.gz z.tgz",
    "0\n",
    ...said("z.tgz", "Holds no zip or tar, though it is named as one"),
  ],
  "a split zip is to be extracted, and 7-Zip does that": [
    "seq 50000 > s; zip -q0 -s 64k z.zip s; 7z x -oout z.zip > log; lc -a out z.zip",
    "50000\n",
    ...said("z.zip", "Cannot read one part of a split zip; extract it first, with 7-Zip"),
  ],
  "an archive that is found late keeps its place, and takes the unpacker from no later one": [
    "seq 200000 > s; gzip -k short; tar czf t short long; zip -q z.zip short.gz; tar czf u.tgz s short s --hard-dereference; for j in 1 3; do count -qal --total=never -j$j t u.tgz z.zip u.tgz t | awk '{print $1}' | xargs; done",
    "2 600 200000 2 200000 2 200000 2 200000 2 600\n".repeat(2),
  ],
  "nor does one that a piped list names after its directory": [
    "seq 200000 > s; mkdir d; tar czf d/t short; tar czf u.tgz long s; printf '%s\\n' d d/t u.tgz | lc -qaI --files-from=-",
    "200602\n",
  ],
  "few archives are open at once, however many there are": needs("Linux", [
    "seq 60000 > s; tar cf t s; zip -q z short; mkdir d; for n in $(seq 200); do ln t d/$n.tar; ln z.zip d/$n.zip; done; ulimit -n 30; lc -aj4 d",
    `${200 * 60_002}\n`,
  ]),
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

forEachBuild(
  (build) =>
    testBehaviours(build, {
      "open archives leave a descriptor for the walk, and for the files before them": needs(
        "Linux",
        [
          "seq 60000 > s; tar cf t s; for n in $(seq 40); do mkdir -p d/$n; ln s t d/$n; mv d/$n/t d/$n/t.tar; done; for n in 4 5 7; do prlimit --nofile=$n lc -raj8 d; done",
          "4800000\n".repeat(3),
        ],
      ),
    }),
  ["native"],
);

const LINES = 3_000_000;
const LARGE =
  madeOnce(`seq ${LINES} > f; gzip -1k f; zip -q1 d.zip f short; zip -q0 s.zip f short; zip -q0 g.zip f.gz short
  7z a -mx1 -mm=Deflate64 w.zip f short > /dev/null; tar cf t.tar f short; tar cf g.tar f.gz short; gzip -1 < g.tar > g.tgz
  zstd -q < t.tar > t.tzst; cp s.zip bad.zip; ${poke("bad.zip", 20_000_000)}`);

forEachBuild((build) => {
  test("small archives share the threads", async () => {
    // A job on an entry of this size reads its file itself.
    const setUp = `seq 60000 > s; tar cf t s; mkdir in; perl -e 'link "t", "in/$_.tar" for 1..9000'`;
    const threadsIn = (calls) => new Set(readsIn(calls).map(({ thread }) => thread)).size;
    const run = { setUp, args: "-al -j2 in", delay: "10ms" };
    expect(threadsIn(await callsUntil(build, run, (calls) => threadsIn(calls) > 1))).toBe(2);
  });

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
      "lc: bad.zip/f: The entry fails its checksum\n",
    );
  });
}, AS_RELEASED);

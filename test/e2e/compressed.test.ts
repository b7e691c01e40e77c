import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { constants, gzipSync, zstdCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { seededRandom } from "../bench/text.ts";
import { runs } from "../support/arbitraries.ts";
import { asUser } from "../support/machine.ts";
import { scratchDirectory } from "../support/scratch.ts";
import { forEachBuild, needs, shell, testScripts } from "../support/shell.ts";
import { RELEASED } from "../support/systems.ts";

const failing = (reason, name = "z") => [`lc: ${name}: ${reason}\n`, 1];
const CUT_OFF = failing("Compressed data is cut off");
const GARBAGE = failing("Compressed data is followed by garbage");
const SKIPPABLE = "printf 'Z*M\\x18\\x02\\0\\0\\0hi'";

/** Changes the byte that is so far from the end of z. */
const spoil = (distance) =>
  `perl -e 'open F, "+<", "z"; binmode F; seek F, -${distance}, 2; read F, $b, 1; seek F, -${distance}, 2; print F ~$b'`;

const EITHER = ["gzip", "zstd"].flatMap((pack) => [
  [`${pack} < long > z; count -z --total=only -lwmcL z short`, "602 2403 12015 12015 19\n"],
  [`${pack} < long > z; count -zc z; wc -zc < z; cat z | lc -z`, "12000 z\n12000\n600\n"],
  [`${pack} < empty | count -zc`, "0\n"],
  [`(${pack} < short; await-reader; ${pack} < empty; ${pack} < long) | lc -z`, "602\n"],
  [
    `${pack} < short > z; (head -c1 z; await-reader; tail -c+2 z | head -c2; await-reader; tail -c+4 z) | lc -z`,
    "2\n",
  ],
  [
    `(printf '\\xff\\xfea\\0' | ${pack}; printf '\\n\\0' | ${pack}) | count -zlm`,
    "      1       2\n",
  ],
  [`printf 'a,"b\\nc"\\n日本\\n' | ${pack} | count -qz --csv --cjk -lw`, "      2       4\n"],
  [`head -c 262144 /dev/zero | ${pack} | count -zc`, "262144\n"],
  [`seq 1500000 | ${pack} -1 > z; lc -zj3 z z z; { lc -zj3; wc -c; } < z`, "4500000\n1500000\n0\n"],
  [`${pack} < long > z; truncate -s -1 z; lc -z z short`, "602\n", ...CUT_OFF],
  [`${pack} < long | head -c 5 > z; lc -z z`, "0\n", ...CUT_OFF],
  [
    `${pack} < long > z; ${spoil(pack === "gzip" ? 6 : 2)}; lc -z z`,
    "600\n",
    ...failing("Compressed data fails its checksum"),
  ],
  [`${pack} < long > z; echo >> z; lc -z z`, "600\n", ...GARBAGE],
  [`${pack} < long > z; cat short >> z; lc -z z`, "600\n", ...GARBAGE],
]);

const ONE = [
  ["(gzip < long; head -c 70000 /dev/zero; gzip < short; head -c 9 /dev/zero) | lc -z", "602\n"],
  ["(gzip < long; printf '\\0\\0x') > z; lc -z z", "600\n", ...GARBAGE],
  ["(gzip < long; printf '\\x1fxx') > z; lc -z z", "600\n", ...GARBAGE],
  [`(${SKIPPABLE}; zstd < long; ${SKIPPABLE}) | lc -z`, "600\n"],
  [`(zstd < long; ${SKIPPABLE} | head -c 9) > z; lc -z z`, "600\n", ...CUT_OFF],
  ["cat long | zstd --long=27 | lc -z", "600\n"],
  [
    "printf 'BZh91 is a code\\nPK\\n' | lc -z; printf a | count -zc; count -zc empty",
    "2\n1\n0 empty\n",
  ],
  [
    "yes 'one two' | head -2500000 > big; lc -zj2 big short; count -zc big",
    "2500002\n20000000 big\n",
  ],
  needs("Debian's tools", [
    "xz --x86 --lzma2 < long > z; lc -z z short",
    "2\n",
    ...failing("Cannot unpack xz with these filters or settings; try: xzcat z | lc -z"),
  ]),
  ["printf 'BZh91AY&SY' > z; lc -z z", "0\n", ...CUT_OFF],
  [
    "printf '\\4\"M\\x18' > z; lc -z z",
    "0\n",
    ...failing("Cannot unpack lz4; try: lz4cat z | lc -z"),
  ],
  [
    "printf 'PK\\3\\4' > 'a b'; lc -z 'a b'",
    "0\n",
    ...failing("Cannot unpack zip; try: lc -z -a 'a b'", "'a b'"),
  ],
  ["count -z --inspect 2>&1 | head -1", "count: --decompress and --inspect cannot be combined\n"],
];

const TEXT = Array.from({ length: 20_000 }, (_, index) => `${index} ${index ** 3}\n`).join("");
const checked = { params: { [constants.ZSTD_c_checksumFlag]: 1 } };
const ARCHIVES = [
  gzipSync(TEXT),
  zstdCompressSync(TEXT, checked),
  gzipSync("a\n"),
  zstdCompressSync("a\n", checked),
];

/** Each keeps its signature, and the rest of its header, where a flipped bit may mean nothing. */
function damagedArchives() {
  const random = seededRandom(7);
  const flipped = (archive) => {
    const copy = Buffer.from(archive);
    copy[10 + random(copy.length - 10)] ^= 1 << random(8);
    return copy;
  };
  const cut = (archive) => archive.subarray(0, 4 + random(archive.length - 4));
  const all = ARCHIVES.flatMap((archive) =>
    Array.from({ length: 40 }, () => [cut(archive), flipped(archive)]).flat(),
  );
  return Object.fromEntries(all.map((bytes, index) => [`in/${1000 + index}`, bytes]));
}

const DAMAGED = damagedArchives();
const countDamaged = (build, threads) =>
  shell(build, `count -zlc --json -j${threads} in`, { files: DAMAGED });

forEachBuild((build) => {
  testScripts(build, [...EITHER, ...ONE]);

  test("no cut or flipped archive passes with a wrong count, and none stops the others", () => {
    const { stdout, stderr, status } = countDamaged(build, 2);
    const { files, errors } = JSON.parse(stdout);
    expect([files.length, status]).toEqual([320, 1]);
    expect(stderr.replace(/^count: in\/\d+: Compressed data .*\n/gm, "")).toBe("");
    const passed = files.filter(({ name }) => !errors.some((error) => error.name === name));
    // A flip can fall in padding, or give another way to say the same.
    const sizes = (name) => (name < "in/1160" ? [20_000, TEXT.length] : [1, 2]);
    const wrong = passed.filter(
      ({ name, lines, bytes }) => name.at(-1) % 2 === 0 || `${[lines, bytes]}` !== `${sizes(name)}`,
    );
    expect(wrong).toEqual([]);
  });
});

test.skipIf(RELEASED)(
  "both builds say the same of damaged archives, on any number of threads",
  () => {
    expect(countDamaged("pkg", 1)).toEqual(countDamaged("native", 3));
  },
);

/** Frames whose windows wrap many times, or never, with a bit flipped anywhere after the signature. */
function damagedFrames() {
  const random = seededRandom(Number(process.env.SEED ?? 11));
  const { ZSTD_c_windowLog, ZSTD_c_contentSizeFlag } = constants;
  const noise = Buffer.from(Array.from({ length: 3000 }, () => random(256)));
  const content = Buffer.concat([
    Buffer.from(TEXT.slice(0, 9000)),
    noise,
    Buffer.alloc(3000, "\n"),
  ]);
  const frames = [10, 12, 17].flatMap((log) =>
    [0, 1].map((statesSize) =>
      zstdCompressSync(content, {
        params: { [ZSTD_c_windowLog]: log, [ZSTD_c_contentSizeFlag]: statesSize },
      }),
    ),
  );
  const files = Array.from({ length: runs(300).numRuns }, (_, index) => {
    const [first, second] = [0, 1].map(() => Buffer.from(frames[random(frames.length)]));
    const spoilt = index % 2 === 0 ? first : second;
    if (index > 0) spoilt[4 + random(index % 3 === 0 ? 12 : spoilt.length - 4)] ^= 1 << random(8);
    return [`in/${100_000 + index}`, Buffer.concat([first, second])];
  });
  return { files: Object.fromEntries(files), bytes: 2 * content.length };
}

test.skipIf(RELEASED)("zstd's frames count and fail in our window as in the library's own", () => {
  const { files, bytes } = damagedFrames();
  const [ours, theirs] = ["sanitized", "pkg"].map((build) =>
    JSON.parse(shell(build, "count -qzlwc --json -j1 in", { files }).stdout),
  );
  expect(ours).toEqual(theirs);
  expect([ours.files[0].bytes, ours.errors.length > 50]).toEqual([bytes, true]);
});

test.skipIf(RELEASED).each(["gzip -1", "bgzip -l1", "zstd", "xz -0", "bzip2"])(
  "memory does not grow with the ratio of %s",
  (pack) => {
    const script = `head -c 40M /dev/zero | ${pack} > z; for _ in {1..20}; do cat z; done | /usr/bin/time -f %M count -zc`;
    const { stdout, stderr } = shell("native", script);
    expect(stdout).toBe(`${800 * 2 ** 20}\n`);
    expect(Number.parseInt(stderr, 10)).toBeLessThan(12_000);
  },
);

test.skipIf(RELEASED)(
  "the npm script unpacks gzip on the machine's Node, and says if that has no zstd",
  () => {
    const directory = scratchDirectory({
      "a.gz": ARCHIVES[0],
      "a.zst": ARCHIVES[1],
      "old.cjs": 'delete require("zlib").createZstdDecompress',
    });
    const count = `${resolve("dist/count.cjs")} -zl --total=only a.gz a.zst`;
    expect(asUser(`node -r ./old.cjs ${count}`, directory)).toEqual({
      stdout: "20000\n",
      stderr: `count: a.zst: This Node has no zstd, which came in 22.15; try: zstdcat a.zst | ${resolve("dist/count.cjs")} -z -l --total=only\n`,
      status: 1,
    });
    expect(
      execFileSync(process.execPath, count.split(" "), { cwd: directory, encoding: "utf8" }),
    ).toBe("40000\n");
  },
);

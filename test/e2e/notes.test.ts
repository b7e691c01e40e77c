import { deflateRawSync, deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { seededRandom } from "../bench/text.ts";
import { SEED } from "../support/arbitraries.ts";
import {
  forEachBuild,
  madeOnce,
  needs,
  SAME_IN_PKG,
  shell,
  testBehaviours,
  testScripts,
} from "../support/shell.ts";

const CHINESE = "今天天气很好，我们去公园散步吧。";

const codes = (script) => `${script} --json 2> /dev/null | grep -o '"notes":\\["[^}]*'`;

/** The first bytes of each, from its format's specification. */
const DOCUMENTS = Object.fromEntries(
  Object.entries({
    ".xls": "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0",
    RTF: "{\\rtf1\\ansi two words}\n",
    SQLite: "SQLite format 3\0\x10\0\x01\x01",
    Parquet: "PAR1\x15\x04\x15\x10\x15\x14L",
    Arrow: "ARROW1\0\0\xff\xff\xff\xff",
    "Arrow table": "\xff\xff\xff\xff\x78\x01\0\0\x10\0\0\0\0\0\n\0",
    BAM: "BAM\x01\0\0\0\0",
  }).map(([name, start]) => [name, Buffer.from(start, "latin1")]),
);

const CASES = [
  [codes("printf '%%PDF-1.7\\n' | count"), '"notes":["not-plain-text"]\n'],
  [codes("printf 'PK\\3\\4' | count --csv"), '"notes":["not-plain-text"]\n'],
  [codes("printf 'a,\"b\\ncaf\\xe9' | count -lm --csv"), '"notes":["open-quote","invalid-text"]\n'],
  ["(cat mixed; printf 'caf\\xe9') | count -m 2>&1 | grep -c iconv", "1\n"],
  [
    "gzip < long > f; (count -c f; count -q f; wc f) > out; grep -c note out; grep -cw f out",
    "0\n3\n",
  ],
  [`echo ${CHINESE} > f; lc -lwc --cjk f; count --total=only f`, "1 16 49\n1 1 49\n"],
  ["echo 'Mostly English, with 中文.' | lc -w; echo '안녕하세요 세계' | lc -w", "4\n2\n"],
  ["LC_ALL=C lc -m long; LC_ALL=C lc -lw mixed; lc -m --encoding=bytes mixed", "12000\n2 3\n28\n"],
  ["(seq 50000 | tr '\\n' '\\r'; seq 900000) > f; lc -j2 f; lc -j1 f", "900000\n900000\n"],
  ["printf 'a\\r\\nb\\r\\nc' | lc; printf '\\e[1mbold\\e(B\\n' | lc -m", "2\n12\n"],
  [
    "mkdir g; for i in 1 2 3 4 5; do gzip < long > g/$i; done; printf 'a\\r' > g/6; lc g 2>&1 > out | cut -c1-70",
    `${[1, 2, 3].map((name) => `lc: g/${name}: note: is gzip data, and was counted as stored; try -z\n`).join("")}lc: g/6: note: lines end in CR only, and were not counted; try --logic
lc: note: 2 other inputs have the same cause as g/3 (compressed)\n`,
  ],
  needs("Linux", [
    "printf a | tee f > g; script -qec 'lc long f g; lc --logical-lines f; count -w f; lc -q f' /dev/null",
    "lc: f: note: may be cut off: the last line has no end, and was not counted; if it is whole, try --logical-lines\r\n600\r\n1\r\n1 f\r\n0\r\n",
  ]),
];

const SMALL_STREAMS = madeOnce(() => {
  const random = seededRandom(SEED);
  const letters = Buffer.from(`lorem ipsum dolor\n${CHINESE}`);
  const streams = Array.from({ length: 5000 }, (_, index) => {
    const text = Buffer.from(
      Array.from({ length: 5 + random(300) }, () => letters[random(letters.length)]),
    );
    const pack = index % 3 === 0 ? deflateRawSync : deflateSync;
    return [`o/${index}`, pack(text, { level: index % 2 === 0 ? 1 : 6 })];
  });
  return Object.fromEntries(streams);
});

const POINTER = "printf 'version https://git-lfs.github.com/spec/v1\\nsize 9'";
const withAscii = (text) =>
  `printf '\\xff\\xfea\\0${text}' | lc > out 2> said || echo failed; grep -c bytes said;`;

forEachBuild((build) => {
  test("small binary files almost never pass for text", () => {
    const { stdout } = shell(build, "count --json o", {
      inputs: SMALL_STREAMS,
      needs: ["no emulation"],
    });
    const { files } = JSON.parse(stdout);
    expect(files).toHaveLength(5000);
    expect(files.filter(({ notes }) => notes !== undefined).length).toBeLessThanOrEqual(2);
  });

  testScripts(build, CASES);

  test.each(Object.entries(DOCUMENTS))("%s is named, stored or unpacked", (name, bytes) => {
    const script = "gzip < f > z; lc -q f; lc f; lc -z z";
    const { stdout, stderr, status } = shell(build, script, { files: { f: bytes } });
    expect([new Set(stdout.trim().split("\n")).size, status]).toEqual([1, 0]);
    expect(stderr).toMatch(
      new RegExp(`^lc: f: note: is .*${name}.*\nlc: z: note: unpacks to .*${name}.*\n$`),
    );
  });

  testBehaviours(build, {
    "short text in a legacy encoding still has its CRs noted": [
      "for text in 'caf\\xe9\\rtea' '\\x83e\\x83X\\x83g\\r' 'a\\1b c d e f g h i\\rj'; do printf \"$text\" | lc 2>&1 | grep -c 'in CR'; done",
      "1\n1\n1\n",
    ],
    "files below a .git get no note beside the one on that directory": [
      "mkdir -p r/.git/o; printf 'a\\r' > r/.git/o/f; lc -r r 2>&1 | cut -d: -f2; lc -r r/.git 2>&1 | cut -d: -f2",
      " r/.git\n0\n r/.git/o/f\n0\n",
    ],
    "a Git LFS pointer has one note, and -I counts it": [
      `mkdir d; ${POINTER} > d/t.csv.gz; lc -zI --csv d`,
      "2\n",
      "lc: d/t.csv.gz: note: is a Git LFS pointer, so its data was never fetched; first run git lfs install && git lfs pull\n",
    ],
    "a file of 1,024 bytes is no pointer": [
      `{ ${POINTER}; cat long; } | head -c 1024 | lc -c -l --total=only | cut -d' ' -f2`,
      "1024\n",
    ],
    "ASCII in UTF-16 is noted from 64 bytes with two line feeds": [
      [
        `\\n${"x".repeat(62)}\\n`,
        `\\n${"x".repeat(61)}\\n`,
        `${"x".repeat(99)}\\n`,
        `\\n${"x".repeat(63)}\\n`,
      ]
        .map((text) => withAscii(text))
        .join(" "),
      "1\n0\n0\n1\n",
    ],
    "ASCII in UTF-16 is looked for only in the first 64 KiB": [
      "for size in 65468 65470; do { printf '\\xff\\xfea\\0'; head -c $size /dev/zero; yes | head -99; } | lc > out 2> said || echo failed; grep -c bytes said; done",
      "1\n0\n",
      "",
      1,
    ],
    "an option that changes only the lines is noted once, if they are not shown": [
      "count -w --skip-blank --comment=% --json short short > out && grep -o 'no-effect.,.count.:1' out; count -c --skip-header short; lc --skip-blank short",
      'no-effect","count":1\n15 short\n2\n',
      "count: note: --skip-blank and --comment change only the lines column, which is not shown; try -l\n",
    ],
    "a tar archive is known with or without its magic": [
      "for f in gnu pax v7; do tar --format=$f -cf - short | lc 2>&1 | grep -c 'a tar archive'; done",
      "1\n1\n1\n",
    ],
    "text that only starts like a format gets no note": [
      `for s in 'PAR1 is' BAM 'SQLite format 3' ARROW1 FEA1 '{\\rtfamily' 7z ']'; do printf '%s\\n' "$s" | lc; done | uniq`,
      "1\n",
    ],
    "a picture gets a note only under --csv": [
      `printf '\\x89PNG\\r\\n\\x1a\\n\\0\\0\\0\\rIHDR\\0\\0\\0\\1' > f; lc f; ${codes("count --csv f")}`,
      '2\n"notes":["not-plain-text"]\n',
    ],
    "ASCII with a NUL at the start of each line is not taken for UTF-16": [
      "for line in 'abc' 'a' 'line one'; do printf '\\0%s\\n' \"$line\"{,,,} | lc; done",
      "4\n4\n4\n",
    ],
    "UTF-16 with few ASCII characters still is": [
      `for text in ${CHINESE} 'नमस्ते दुनिया' こんにちは。; do echo "$text" | iconv -f UTF-8 -t UTF-16LE | lc 2>&1 | grep -c UTF-16LE; done`,
      "1\n1\n1\n",
    ],
    "fields parted by a control are not binary": [
      "printf 'a\\1b\\n' | lc --delimiter=$'\\1'",
      "1\n",
    ],
  });
}, SAME_IN_PKG);

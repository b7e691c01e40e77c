import { expect, test } from "vitest";
import {
  forEachBuild,
  needs,
  SAME_IN_PKG,
  shell,
  testBehaviours,
  testScripts,
} from "../support/shell.ts";

const CHINESE = "今天天气很好，我们去公园散步吧。";

const codes = (script) => `${script} --json 2> /dev/null | grep -o '"notes":[^}]*'`;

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
    "gzip < long > f; (count -c f; count -q f; wc f; count -q --json f) | grep -c note",
    "0\n",
    "",
    1,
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
    "lc: f: note: the last line has no end, and was not counted; try --logical-lines\r\n600\r\n1\r\n1 f\r\n0\r\n",
  ]),
];

forEachBuild((build) => {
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

import { expect, test } from "vitest";
import { forEachBuild, shell, testScripts } from "../support/shell.ts";

const saved = (text, encoding) => `echo '${text}' | iconv -f UTF-8 -t ${encoding} > f;`;
const JAPANESE = "今日は晴れです。テストをしましょう。";
const CHINESE = "今天天气很好，我们去公园散步吧。";

/** Makes f; a command that gets a note; that note's code and advice; the advice followed, and the right count. */
const ADVICE = [
  ["gzip < long > f;", "lc f", "compressed", "try -z", "lc -z f", 600],
  ["zstd < long > f;", "count -w f", "compressed", "try -z", "lc -wz f", 2400],
  ["xz < long > f;", "lc f", "needs-unpacker", "try: xzcat f | lc", "xzcat f | lc", 600],
  [
    "gzip < long | gzip > f;",
    "lc -z f",
    "compressed-twice",
    "unpack that too",
    "gzip -d < f | lc -z",
    600,
  ],
  [
    saved("Größe, “ação” à 5\u00a0€", "CP1252"),
    "lc -m f",
    "invalid-text",
    "try --encoding=windows-1252",
    "lc -m --encoding=windows-1252 f",
    20,
  ],
  ...[
    [JAPANESE, "SHIFT_JIS"],
    ["テスト", "SHIFT_JIS"],
    [JAPANESE, "EUC-JP"],
    [CHINESE, "GBK"],
    ["A report in English, on 中文 text.", "GBK"],
    ["今天天氣很好，我們去公園散步吧。", "BIG5"],
    ["안녕하세요 세계", "EUC-KR"],
    ["Привет, мир", "CP1251"],
    [JAPANESE, "ISO-2022-JP"],
  ].map(([text, encoding]) => [
    saved(text, encoding),
    "lc -m f",
    encoding.startsWith("ISO") ? "iso-2022" : "invalid-text",
    "try: iconv -f ENCODING -t UTF-8 f | lc",
    `iconv -f ${encoding} -t UTF-8 f | lc -m`,
    text.length + 1,
  ]),
  [
    saved(CHINESE, "GBK"),
    "lc -w --cjk f",
    "invalid-text",
    "iconv",
    "iconv -f GBK -t UTF-8 f | lc -w --cjk",
    16,
  ],
  [
    "cp mixed f;",
    "LC_ALL=C lc -m f",
    "legacy-locale",
    "try --encoding=utf-8",
    "LC_ALL=C lc -m --encoding=utf-8 f",
    17,
  ],
  [
    saved("déjà", "CP1252"),
    "LC_ALL=POSIX lc -L f",
    "legacy-locale",
    "try --encoding=windows-1252",
    "LC_ALL=C lc -L --encoding=windows-1252 f",
    4,
  ],
  [
    "printf 'a\\rb\\r\"c\\nd\"\\r' > f;",
    "lc f",
    "cr-line-ends",
    "try --logical-lines",
    "lc --logical-lines f",
    4,
  ],
  [
    "(seq 2000; seq 900000 | tr '\\n' '\\r') > f;",
    "lc -j2 f",
    "cr-line-ends",
    "try --logical-lines",
    "lc --logical-lines f",
    902000,
  ],
  [`echo ${CHINESE} > f;`, "lc -w f", "cjk-words", "try --cjk", "lc -w --cjk f", 16],
  [saved(JAPANESE, "UTF-16"), "lc -w f", "cjk-words", "try --cjk", "lc -w --cjk f", 18],
];

const codes = (script) => `${script} --json 2> /dev/null | grep -o '"notes":[^}]*'`;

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
  [
    "printf a | tee f > g; script -qec 'lc long f g; lc --logical-lines f; count -w f; lc -q f' /dev/null",
    "lc: f: note: the last line has no end, and was not counted; try --logical-lines\r\n600\r\n1\r\n1 f\r\n0\r\n",
  ],
];

forEachBuild((build) => {
  testScripts(build, CASES);

  test.each(ADVICE)(
    "%s %s gets a note whose advice gives the right count",
    (make, misled, code, advice, followed, count) => {
      const { stdout, stderr, status } = shell(
        build,
        `${make} ${misled} --json; ${followed} > out; cat out`,
      );
      expect(stdout).toContain(`"notes":["${code}"]`);
      expect(stderr.split("\n")).toEqual([expect.stringContaining(advice), ""]);
      expect([stdout.split("\n").at(-2), status]).toEqual([`${count}`, 0]);
    },
  );
});

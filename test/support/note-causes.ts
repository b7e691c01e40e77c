// Inputs that give each note, for the tests of advice and of --strict.

import { needs } from "./shell.ts";

const saved = (text, encoding) => `echo '${text}' | iconv -f UTF-8 -t ${encoding} > f`;
const JAPANESE = "今日は晴れです。テストをしましょう。";
const CHINESE = "今天天气很好，我们去公园散步吧。";

/** Three lines, two records, one row of data. */
const TABLE = `printf 'a,b\\n1,"x\\ny"\\n' > table`;
const packed = (pack) => `${TABLE}; ${pack} < table > f`;
export const archived = (add) => `${TABLE}; ${add} f.a table > /dev/null; mv f.a f`;
const late = (row, rest) => `{ yes '${row}' | head -40000; printf '${rest}'; } > f`;

const PDF = `%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 200 99]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length 42>> stream
BT /F 12 Tf 10 50 Td (one two three) Tj ET
endstream endobj
trailer <</Root 1 0 R/Size 5>>`;

const DEBIAN = "Debian's tools";

export const PACKED = {
  lzma: packed("xz --format=lzma"),
  lz4: packed("lz4"),
  "lz4 behind a skippable frame": packed("{ printf 'P*M\\x18\\1\\0\\0\\0x'; lz4; }"),
  ".Z": packed("compress -f"),
  lzip: packed("lzip"),
};

const LEGACY = [
  [JAPANESE, "SHIFT_JIS"],
  ["テスト", "SHIFT_JIS"],
  [JAPANESE, "EUC-JP"],
  [CHINESE, "GBK"],
  ["A report in English, on 中文 text.", "GBK"],
  ["今天天氣很好，我們去公園散步吧。", "BIG5"],
  ["안녕하세요 세계", "EUC-KR"],
  ["Привет, мир", "CP1251"],
];

/** The code of the note, or "error"; what it is about; what makes it; the command; the right count; ENCODING. */
export const ADVICE = [
  ["compressed", "gzip", "gzip < long > f", "lc f", 600],
  ["compressed", "xz", "xz < long > f", "lc f", 600],
  needs(DEBIAN, ["compressed", "bzip2", "bzip2 < long > f", "lc f", 600]),
  ["compressed", "zstd", "zstd < long > f", "lc -w f", 2400],
  ...Object.entries(PACKED).flatMap(([name, make]) =>
    [
      ["needs-unpacker", name, make, "lc --csv f", 2],
      ["error", name, make, "lc -z --csv f", 2],
      [
        "needs-unpacker",
        `${name} under -zI`,
        `${make}; mkdir d; mv f d; touch d/g`,
        "lc -zI --csv d",
        2,
      ],
    ].map((each) => (name === "lzma" ? each : needs(DEBIAN, each))),
  ),
  needs(DEBIAN, ["error", "zip", archived("zip"), "lc -z --delimiter , f", 2]),
  ["error", "a listed file", `${PACKED.lzma}; echo f > list`, "lc -z --files-from list --csv", 2],
  needs(DEBIAN, [
    "error",
    "xz with a filter",
    packed("xz --x86 --lzma2"),
    "lc -z --skip-header f",
    1,
  ]),
  ["compressed-twice", "gzip in gzip", "gzip < long | gzip > f", "lc -zw f", 2400],
  ["compressed-twice", "gzip in bzip2", "gzip < long | bzip2 > f", "lc -z f", 600],
  ["invalid-text", "a last byte", "printf 'caf\\xe9' > f", "lc -m f", 4],
  needs(DEBIAN, ["compressed-twice", "xz in zstd", "xz < long | zstd > f", "lc -z f", 600]),
  ["no-byte-order-mark", "UTF-16", saved("one two", "UTF-16BE"), "lc -w f", 2],
  ["invalid-text", "Western text", saved("Größe, “ação” à 5\u00a0€", "CP1252"), "lc -m f", 20],
  ...LEGACY.map(([text, name]) => [
    "invalid-text",
    `${text} in ${name}`,
    saved(text, name),
    "lc -m f",
    text.length + 1,
    name,
  ]),
  ["invalid-text", "--cjk", saved(CHINESE, "GBK"), "lc -w --cjk f", 16, "GBK"],
  ["invalid-text", "a packed file", `${saved(CHINESE, "GBK")}; gzip f`, "lc -zm f.gz", 17, "GBK"],
  [
    "iso-2022",
    "Japanese",
    saved(JAPANESE, "ISO-2022-JP"),
    "lc -m --enc latin1 f",
    19,
    "ISO-2022-JP",
  ],
  ["legacy-locale", "UTF-8", "export LC_ALL=C", "lc -m mixed", 17],
  [
    "legacy-locale",
    "Western text",
    `${saved("déjà", "CP1252")}; export LC_ALL=POSIX`,
    "lc -L f",
    4,
  ],
  ["legacy-locale", "GBK", `${saved(CHINESE, "GBK")}; export LC_ALL=C`, "lc -m f", 17, "GBK"],
  ["cr-line-ends", "a few lines", "printf 'a\\rb\\r\"c\\nd\"\\r' > f", "lc f", 4],
  ["cr-line-ends", "ranges", "(seq 2000; seq 900000 | tr '\\n' '\\r') > f", "lc -j2 f", 902000],
  ["cjk-words", "Chinese", `echo ${CHINESE} > f`, "lc -w f", 16],
  ["cjk-words", "UTF-16", saved(JAPANESE, "UTF-16"), "lc -w f", 18],
  ["cjk-words", "a legacy locale", `echo ${CHINESE} > f; export LC_ALL=C`, "lc -w f", 16],
  ["open-quote", "a TSV", late("1|x", '2|"Open\\n3|x\\n'), "lc --csv f", 40002],
  ["stray-quote", "a TSV", late("1|x", '2|"Open\\n3|A "Big" One\\n'), "lc --csv f", 40002],
  ["stray-quote", "a CSV", late("1,x", '2,"24\\\\" wide\\nin stock"\\n'), "lc --csv f", 40001],
  ["stray-quote", "a table of tokens", late("w|O", '"|O\\nhi|O\\n"|O\\n'), "lc --csv f", 40003],
  ["stray-quote", "a quote left open", `printf 'a,b\\n1,"x\\n2,"y"\\n' > f`, "lc --csv f", 3],
  [
    "uneven-records",
    "titles",
    "printf 'Sales\\n\\nMay\\na,b\\n1,2\\n3,4\\n' > f",
    "lc --skip-header f",
    2,
  ],
  [
    "uneven-records",
    "a spreadsheet's title",
    "printf 'Sales,,\\na,b,c\\n1,2,3\\n' > f",
    "lc --skip-header f",
    1,
  ],
  [
    "uneven-records",
    "comments",
    "printf '# x\\n# y\\na,b\\n1,2\\n' > f",
    "lc --skip-header=2 f",
    1,
  ],
  [
    "uneven-records",
    "VCF",
    "printf '##v\\n#CHROM\\tPOS\\n1\\t5\\n2\\t7\\n' > f",
    "lc --skip-header f",
    2,
  ],
  ["uneven-records", "a MySQL dump", late("1|x", "2|a\\\\\\nb\\n"), "lc --csv f", 40001],
  [
    "uneven-records",
    "one table of many",
    "printf 'Sales\\na,b\\n1,2\\n' > f",
    "lc --skip-header short f",
    1,
  ],
  [
    "blank-records",
    "empty rows",
    'printf \'a,b\\n1,2\\n,\\n"",""\\n\' > f',
    "lc --skip-header f",
    1,
  ],
  [
    "blank-records",
    "one above the header too",
    "printf 'T,\\n,\\na,b\\n1,2\\n,\\n' > f",
    "lc --skip-header=3 f",
    1,
  ],
  needs("Unix", DEBIAN, [
    "not-plain-text",
    "a tar",
    "tar -cf a:b short long --force-local",
    "lc a:b",
    602,
  ]),
  ["not-plain-text", "a packed tar", "tar -czf f short long", "lc -z f", 602],
  ...[
    ["a PDF", `echo '${PDF}' > f`, "lc -w f", 3],
    ["a packed PDF", `echo '${PDF}' | gzip > f`, "lc -zw f", 3],
    ["a PDF in a directory", `echo '${PDF}' > tree/r.pdf`, "lc -w tree", 3],
    ...["rtf", "docx", "odt", "epub"].map((ending) => [
      `a .${ending}`,
      `echo 'un deux trois é' | pandoc -s --quiet -o f.${ending}`,
      `lc -w --encoding=latin1 f.${ending}`,
      4,
    ]),
  ].map((each) => needs(DEBIAN, ["not-plain-text", ...each])),
  needs(DEBIAN, [
    "not-plain-text",
    "a zip in a directory",
    "zip -q tree/a.zip long",
    "lc tree",
    603,
  ]),
  needs(DEBIAN, [
    "needs-unpacker",
    "an archive under -zI",
    "tar czf tree/a.tgz long",
    "lc -zI tree",
    603,
  ]),
  ["no-byte-order-mark", "one file of many", saved("one two", "UTF-16BE"), "lc -w short f", 2],
  ["invalid-text", "a found file", `${saved("déjà", "CP1252")}; mv f tree`, "lc -m tree", 5],
  needs("Unix", [
    "no-operand",
    "-r alone",
    "cd tree; ln -s ../said said",
    "lc -r --exclude said",
    4,
  ]),
  [
    "uneven-records",
    "a title of two cells",
    "printf 'Source,Bank,,\\nn,c,y,z\\n1,2,3,4\\n' > f",
    "lc --skip-header f",
    1,
  ],
  [
    "uneven-records",
    "comments above one column",
    "printf '# a\\n# b\\nv\\n1\\n' > f",
    "lc --skip-header f",
    1,
  ],
  ["empty-lines", "a line that is no row", "printf 'v\\n1\\n\\n3\\n' > f", "lc --skip-header f", 2],
  [
    "mixed-encodings",
    "a log",
    `${saved("Started", "UTF-16")}; seq -f 'step %g is done' 40 >> f`,
    "lc f",
    41,
  ],
  ["not-plain-text", "a tar among operands", "tar cf f long", "lc short f", 602],
  [
    "not-included",
    "a compressed part",
    "gzip < long > tree/c.txt.gz",
    "lc -rz --include '*.txt' tree",
    602,
  ],
  [
    "not-included",
    "a compressed entry",
    "gzip < long > tree/c.txt.gz; tar cf f tree",
    "lc -a --include '*.txt' f",
    602,
  ],
  ["near-miss", "capitals", "cp long tree/C.TXT", "lc -r --strict --include '*.txt' tree", 602],
  ["binary", "a found file", "printf 'a\\0\\n' > tree/n", "lc -r --strict tree", 4],
  ["open-line", "a found file", "printf a > tree/c", "lc -r --strict tree", 5],
  ["open-line", "JSON Lines", `printf '{}\\n{}' > f`, "lc --strict f", 2],
  ["not-records", "JSON Lines", `printf '{"a":"b"}\\n{}\\n' > f`, "lc --skip-header f", 2],
  ["subdirectories", "a tree", "true", "lc --strict tree", 4],
  ["no-files", "only folders", "mkdir -p d/e; cp long d/e", "lc d", 600],
  ["git-directory", "a repository", "git init -q tree", "lc -r tree", 4],
  ...[".svn", ".hg", ".jj"].map((name) => [
    `${name.slice(1)}-directory`,
    name,
    `mkdir tree/${name}; cp long tree/${name}`,
    "lc -r tree",
    4,
  ]),
];

/** The notes that have no advice to paste: the code, what it is about, what makes it, and the command. */
export const WITHOUT_COMMAND = [
  ["broken-record", "two on a line", "echo '{}{}' > f", "lc --jsonl f"],
  ["hard-links", "a tar", "ln short link; tar cf f short link", "lc -a f"],
  ["no-effect", "bytes", "true", "lc -c --skip-blank short"],
  ["no-end-block", "a tar", "tar cf - short | head -c 1024 > f", "lc -a f"],
  ["not-compressed", "a name", "cp short f.gz", "lc -z f.gz"],
  ["not-filtered", "two names", "true", "lc --exclude short short long tree/b"],
  ["repeated-name", "tar -r", "tar cf f short; tar rf f short", "lc -a f"],
  ["unmatched-glob", "a typing error", "true", "lc -r --exclude '*.tx' tree"],
  ["unnamed-files", "find", "true", "lc -r tree tree/A.md"],
];

import { expect, test } from "vitest";
import { encode, referenceCounts } from "../support/reference.ts";
import { forEachBuild, jsonCounts, shell, testScripts } from "../support/shell.ts";

const UNICODE = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"];
const TEXTS = [
  ["Größe\tdéjà vu\nsecond “line” €5\n\nlast\n", [...UNICODE, "windows-1252"]],
  ["déjà vu\nencore\n", ["latin1"]],
  ["一　中文字符。😀\n第二行文字\n", UNICODE],
];

/** Each text in each of its encodings, with each line ending, with and without a mark. */
const SAVED = TEXTS.flatMap(([text, encodings]) =>
  encodings.flatMap((encoding) =>
    ["\n", "\r\n", "\r"].flatMap((ending) =>
      (UNICODE.includes(encoding) ? ["", "\ufeff"] : [""]).map((mark) => {
        const saved = text.replaceAll("\n", ending);
        const bytes = encode(mark + saved, encoding);
        const clean = {
          ...referenceCounts(Buffer.from(text), { cjk: true }),
          chars: [...saved].length,
          bytes: bytes.length,
        };
        return { encoding, ending, isPlain: mark !== "" || encoding === "utf-8", bytes, clean };
      }),
    ),
  ),
);
const FILES = Object.fromEntries(SAVED.map(({ bytes }, index) => [`saved/${100 + index}`, bytes]));

function causesOf({ encoding, ending, isPlain }) {
  if (!isPlain && UNICODE.includes(encoding)) return ["no-byte-order-mark"];
  return [...(ending === "\r" ? ["cr-line-ends"] : []), ...(isPlain ? [] : ["invalid-text"])];
}

const CR_NOTE =
  "count: 'standard input': note: lines end in CR only, and were not counted; try --logical-lines\n";

const CASES = [
  ["printf 'a\\rb\\r' | count -l", "0\n", CR_NOTE],
  [
    "printf 'a\\rb\\r' | count -w; printf 'a\\rb\\r' | count -ql; printf 'a\\rb\\r' | wc -l",
    "2\n0\n0\n",
  ],
  ["printf '10%%\\r99%%\\n' | count -l", "1\n"],
  ["printf 'caf\\xe9\\n' | count -lw", "      1       1\n"],
  ["printf 'caf\\xe9\\n' | count -L 2>&1 | grep -c 'invalid UTF-8.*--encoding'", "1\n"],
  ["head -c 9000 /bin/sh | count -lmL > /dev/null && echo done", "done\n"],
  ["printf './short\\0./long\\0./a b\\0' | count -w", "2\n"],
  ["printf '\\xff\\xfea\\0 \\0b' | count -qwm", "      2       2\n"],
  [
    "printf '\\xff\\xfea\\0\\0\\xd8b\\0' | count -m 2>&1 | cut -c1-47",
    "2\ncount: 'standard input': note: invalid UTF-16LE\n",
  ],
  [
    "(printf '\\xff'; await-reader; printf '\\xfe\\x3d\\xd8\\0'; await-reader; printf '\\xde') | count -mL",
    "      1       2\n",
  ],
  ["(printf 'a\\r'; await-reader; printf '\\nb') | count -l --logical-lines", "2\n"],
  ["printf '\\xff\\xfea\\0' | LC_ALL=C count -m", "1\n"],
  ["printf '\\xff\\xfeab' | count -m --encoding=latin1", "4\n"],
  ["printf '\\xfe\\xff\\0a' | wc -m --encoding=utf-16", "1\n"],
  [
    "LC_ALL=C count -m --encoding=UTF8 mixed; count -m --encoding=bytes mixed",
    "17 mixed\n28 mixed\n",
  ],
  ["count --encoding=ebcdic 2>&1 | grep -cE \"'ebcdic'|utf-8, utf-16le\"", "2\n"],
];

forEachBuild((build) => {
  testScripts(build, CASES);

  test("however a text is saved, it gives the clean counts or a note that names the cause", () => {
    const { stdout, stderr, status } = shell(build, "count -lwmcL --cjk --json saved", {
      files: FILES,
    });
    expect(status).toBe(0);
    const { files } = JSON.parse(stdout);
    expect(files).toHaveLength(SAVED.length);
    files.forEach(({ name, notes = [], ...counts }, index) => {
      const causes = causesOf(SAVED[index]);
      expect(notes, name).toEqual(causes);
      const printed = stderr.split("\n").filter((line) => line.includes(`${name}: note`));
      if (causes[0] === "no-byte-order-mark")
        for (const line of printed) expect(line).toContain(`=${SAVED[index].encoding}`);
      if (causes.length === 0) expect(counts, name).toEqual(SAVED[index].clean);
    });
  });

  test.each([...UNICODE, "latin1", "windows-1252"])(
    "the flags that the notes name mend %s",
    (encoding) => {
      const names = Object.keys(FILES).filter((_name, index) => SAVED[index].encoding === encoding);
      const script = `count -lwmcL --cjk --json --logical-lines --encoding=${encoding} ${names.join(" ")}`;
      const expected = SAVED.filter((saved) => saved.encoding === encoding).map(
        (saved) => saved.clean,
      );
      expect(jsonCounts(shell(build, script, { files: FILES }))).toEqual(expected);
    },
  );
});

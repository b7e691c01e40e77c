// Follows every piece of advice that the program can give, and checks the count that comes out.

import { expect, test } from "vitest";
import { ADVICE, archived, PACKED } from "../support/note-causes.ts";
import { forEachBuild, needs, SAME_IN_PKG, shell, testBehaviours } from "../support/shell.ts";

/** A whole command is pasted into sh, and options are added to the command that was run. */
const follow = (command, encoding = "") => `${command} > /dev/null 2> said; grep -c . said
  if grep -q 'try: ' said; then sed 's/.*try: //; s/ENCODING/${encoding}/' said | sh
  else eval "${command} $(sed 's/.*try //' said)"; fi`;

const NAMES = ["-n", "a b;c", "it's", '$(x)`y`"!', "{a,b}", "[f]*", "~", "#=", "é\\%s", "@f"];
const UNPRINTABLE = ["$'a\\nb'", "$'a\\n'", "$'\\e[m\\t'", "$'\\xff%'"];

forEachBuild((build) => {
  for (const each of ADVICE) {
    const [code, about, make, command, count, encoding] = each;
    test(`${code}, for ${about}, leads to the right count`, () => {
      const result = shell(build, `${make}; ${follow(command, encoding)}`, { needs: each.needs });
      expect(result).toEqual({ stdout: `1\n${count}\n`, stderr: "", status: 0 });
    });
  }

  test.each([
    ["lzma", PACKED.lzma],
    ["zip", archived("zip")],
  ])("the command for %s works whatever the file is called", (_name, make) => {
    const names = [...NAMES.map((name) => `'${name.replace("'", "'\\''")}'`), ...UNPRINTABLE];
    // f is there to be mistaken for it.
    const script = `${make}; mv f original; zip -q f.a long; mv f.a f
      for name in ${names.join(" ")}; do cp -- original "$name"
        lc -z --csv -- "$name" 2>&1 > /dev/null | sed 's/.*try: //' > command; sh command; bash command
      done`;
    expect(shell(build, script, { needs: ["Linux"] })).toEqual({
      stdout: "2\n2\n".repeat(names.length),
      stderr: "",
      status: 0,
    });
  });

  testBehaviours(build, {
    "two notes that are followed together cost no row": [
      `printf 'Plan;;\\n;;\\na;b;c\\n1;2;3\\n' > f; lc --skip-header $(lc --skip-header f 2>&1 | sed -n 's/.*try //p') f`,
      "1\n",
    ],
    "the command starts the program as the user did": needs("Unix", [
      `${PACKED.lzma}; ln -s "$(command -v lc)" 'my count'; './my count' -zl f 2>&1 | sed 's/.*try: //' | sh`,
      "3\n",
    ]),
    "an input that cannot be read again gets no command with a blank in it": [
      `${PACKED.lzma}; cat f | lc -z 2>&1 | head -1`,
      "lc: 'standard input': Cannot unpack lzma; pipe it through 'xzcat' first\n",
    ],
    "a table in another format is to be exported, and a document without a name gets no command": [
      `printf 'PAR1\\25\\0' > p; printf '\\xd0\\xcf\\x11\\xe0\\xa1\\xb1\\x1a\\xe1' | tee t.xls > t.doc
        echo %PDF-1.7 | lc p t.xls - 2>&1 | sed -n 's/.*; //p'; lc t.doc 2>&1 | sed -n 's/.*; //p'`,
      "export it as CSV first\n".repeat(2) + "extract its text first\n".repeat(2),
    ],
    "a package that is passed over is counted once it is named too": needs("Debian's tools", [
      `zip -q tree/k.whl tree/A.md; for filter in -I '--include=*.md'; do
        lc -ra --strict $filter tree 2>&1 > out | sed 's/.*; //'; lc -ra --strict $filter tree tree/k.whl; done`,
      "name it too, with -a\n6\nname it too\n4\n",
    ]),
    "a list of globs is matched once it has its braces": [
      `lc -r --include '*.md,*.txt' tree 2> said > out; eval "lc -r $(sed -n 's/.*its place, try //p' said) tree"`,
      "4\n",
    ],
    "an option that changes only the lines has its effect once they are shown": [
      `printf 'a\\n\\n' > f; lc --skip-blank -w $(count --skip-blank -w f 2>&1 | sed -n 's/.*try //p') f`,
      "1 1\n",
    ],
    "-zI passes over a zip in silence": needs("Debian's tools", [
      `${archived("zip")}; mv f tree/a.jar; lc -zI tree`,
      "3\n",
    ]),
  });
}, SAME_IN_PKG);

import { expect, test } from "vitest";
import { optionTable } from "../../src/options/options.ts";
import { asUser } from "../support/machine.ts";
import { scratchDirectory } from "../support/scratch.ts";

const MAKE = 'make -s -C "$PROJECT" PREFIX="$PWD/my prefix"';
const BIN = '"my prefix"/bin';
const SHARE = '"$PROJECT"/dist/share';
const LONG_OPTIONS = optionTable().map(({ long }) => `--${long}`);

function output(script, files = {}) {
  const { stdout, stderr, status } = asUser(script, scratchDirectory(files));
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return stdout;
}

test.each(["pkg", "native"])(
  "installing %s gives count, lc and nlc; uninstalling leaves no file",
  (build) => {
    const script = `${MAKE} install BUILD=${build}; ls ${BIN}; seq 3 | ${BIN}/nlc
    find "my prefix/share" -xtype f | grep -c .; ${MAKE} uninstall; find . ! -type d`;
    expect(output(script)).toBe("count\nlc\nnlc\n3\n10\n");
  },
);

test("wc is shadowed on request, and given back", () => {
  const script = `${MAKE} install BUILD=native SHADOW_WC=1; ${BIN}/wc --version; ${MAKE} uninstall; ls ${BIN}`;
  expect(output(script)).toMatch(/^wc \(count\) [\d.]+\n$/);
});

test("another program's wc is neither replaced nor removed", () => {
  const script = `${MAKE} install BUILD=native SHADOW_WC=1 2>&1 | grep -c 'another program'
    ${MAKE} uninstall; cat ${BIN}/*`;
  expect(output(script, { "my prefix/bin/wc": "real\n" })).toBe("1\nreal\n");
});

test("the man page formats without warnings and has every option", () => {
  const page = output(`groff -man -ww -Tascii -P-cbou ${SHARE}/count.1`);
  expect(LONG_OPTIONS.filter((option) => !page.includes(option))).toEqual([]);
});

test("bash completes options, their values and files", () => {
  const offers = (...words) =>
    output(
      `source ${SHARE}/completions/count.bash; set +e; COMP_WORDS=(count ${words.join(" ")})
      COMP_CWORD=${words.length}; _count; printf '%s\\n' "\${COMPREPLY[@]}"`,
      { "two words": "" },
    )
      .trim()
      .split("\n");
  expect(offers("--")).toEqual(LONG_OPTIONS);
  expect(offers("--total", "=", "a")).toEqual(["auto", "always"]);
  expect(offers("--encoding", "w")).toEqual(["windows-1252"]);
  expect(offers("--files-from", "=")).toEqual(["two words"]);
  expect(offers("t")).toEqual(["two words"]);
});

test("fish completes options and their values", () => {
  const offers = (line) =>
    output(
      `HOME=$PWD fish -N -c "source $PROJECT/dist/share/completions/count.fish; complete -C '${line}'" | cut -f1`,
    );
  expect(offers("nlc --").trim().split("\n").sort()).toEqual(LONG_OPTIONS.toSorted());
  expect(offers("nlc --total=o")).toBe("--total=only\n");
});

test("zsh completes options and their values", () => {
  const script = `zmodload zsh/zpty; zpty shell zsh -f -i
    zpty -w shell "fpath=($PROJECT/dist/share/completions \\$fpath); autoload compinit; compinit -uD"
    zpty -w shell 'count() { print -r -- "$@" >> typed }'
    zpty -w shell $'count --logi\\t--enc\\twin\\t'
    zpty -w shell exit
    while zpty -r shell line; do :; done; cat typed`;
  expect(output("TERM=xterm zsh -f script", { script })).toBe(
    "--logical-lines --encoding=windows-1252\n",
  );
});

import { readFileSync } from "node:fs";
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
  expect(output(script, { "my prefix/bin/wc": "real\n" })).toMatch(
    /^1\ncount is not installed below .*my prefix, so nothing was removed\nreal\n$/,
  );
});

const STATE = "state() { find 'my prefix' -printf '%p %y %l %s\\n' | sort; }";

test.each([
  "bin/count",
  "share/man/man1/count.1",
  "share/bash-completion/completions/count",
  "share/zsh/site-functions/_count",
  "share/fish/vendor_completions.d/count.fish",
])("another program's %s stops an install and an uninstall, which change nothing", (path) => {
  const script = `${STATE}; chmod +x 'my prefix'/${path}; state > before
    for goal in install uninstall; do ${MAKE} $goal BUILD=native 2>&1 | grep -c 'my prefix/${path} belongs to another'; done
    state | diff before -; ls`;
  expect(output(script, { [`my prefix/${path}`]: "#!/bin/sh\ntouch was-run # count\n" })).toBe(
    "1\n1\nbefore\nmy prefix\n",
  );
});

test("npm's install is left for npm to remove", () => {
  const script = `mkdir -p ${BIN}; ln -s ../lib/node_modules/count/dist/count.cjs ${BIN}/count
    for goal in install uninstall; do ${MAKE} $goal BUILD=native 2>&1 | grep -c 'npm uninstall -g count'; done; ls ${BIN}`;
  expect(output(script)).toBe("1\n1\ncount\n");
});

/** What install.sh goes by, as the first version that could be installed had it. */
const FIRST_INSTALL = {
  "my prefix/bin/count": "\x7fELF\0\0The name it is started under sets its manner:\0",
  "my prefix/share/man/man1/count.1":
    "count, lc, nlc \\- count lines, words, characters and bytes\n",
  "my prefix/share/bash-completion/completions/count":
    "complete -o filenames -F _count count lc nlc\n",
  "my prefix/share/zsh/site-functions/_count": "#compdef count lc nlc\n",
  "my prefix/share/fish/vendor_completions.d/count.fish": "for name in count lc nlc\n",
};

test("an earlier install is upgraded or removed, without being run", () => {
  const upgrade = `${MAKE} install BUILD=native; ${MAKE} install BUILD=pkg; ${MAKE} install BUILD=native; seq 3 | ${BIN}/lc`;
  expect(output(upgrade, FIRST_INSTALL)).toBe("3\n");
  expect(output(`${MAKE} uninstall; find . ! -type d`, FIRST_INSTALL)).toBe("");
});

test.each([
  ["a copy", "cp count $name"],
  ["a hard link", "ln count $name"],
  ["an absolute link", 'ln -s "$PWD/count" $name'],
])("%s of count under another name is upgraded, and removed", (_name, make) => {
  const setUp = `(cd ${BIN}; for name in lc nlc wc; do ${make}; done)`;
  const upgrade = `${setUp}; ${MAKE} install BUILD=native; for name in lc nlc wc; do seq 3 | ${BIN}/$name -l; done`;
  expect(output(upgrade, FIRST_INSTALL)).toBe("3\n3\n3\n");
  expect(output(`${setUp}; ${MAKE} uninstall; find . ! -type d`, FIRST_INSTALL)).toBe("");
});

test("a prefix of ~ is the home directory", () => {
  const script = `HOME=$PWD/home sh "$PROJECT"/build/share/install.sh --prefix=~ --files ${SHARE} --executable "$PROJECT"/dist/native/count
    ls . home | xargs`;
  expect(output(script)).toBe(".: home home: bin share\n");
});

test("--version gives the version of package.json", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(output('"$PROJECT"/dist/native/count --version; "$PROJECT"/dist/pkg/count -V')).toBe(
    `count ${version}\n`.repeat(2),
  );
});

test("the man page formats without warnings and has every option", () => {
  const page = output(`groff -man -ww -Tascii -P-cbou ${SHARE}/count.1`);
  expect(LONG_OPTIONS.filter((option) => !page.includes(option))).toEqual([]);
});

test("the man page points to the guide and the reference, and npm ships both", () => {
  const { files } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const path of ["docs/usage.md", "docs/reference.md"]) {
    expect(readFileSync("dist/share/count.1", "utf8")).toContain(path);
    expect(files).toContain(path);
  }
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

test.each([
  ["as it is set", ""],
  ["when = parts no words", "COMP_WORDBREAKS=' '"],
])("bash completes after --option=, %s", (_name, setting) => {
  const typed = [
    "--total=o",
    "--enc=win",
    "--files-from=onl",
    "--exclude=onl",
    "--group=e",
    "--skip-header onl",
  ];
  const keys =
    `${setting}; . $PROJECT/dist/share/completions/count.bash; count() { echo "$@" >> typed; }
${typed.map((text) => `count ${text}\t`).join("\n")}\nexit\n`.replace(/^; /, "");
  const script = "TERM=dumb script -qec 'bash --norc -i' /dev/null < keys > screen; cat typed";
  expect(output(script, { keys, "only-file": "" })).toBe(
    "--total=only\n--enc=windows-1252\n--files-from=only-file\n--exclude=only-file\n--group=extension\n--skip-header only-file\n",
  );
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

// Runs what the manual prints.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { examples } from "../../src/options/help.ts";
import { shell } from "../support/shell.ts";

const MANUAL = readFileSync("docs/usage.md", "utf8");
const [RECIPE] = /^parallel [^`]*/m.exec(MANUAL);

/** In place of ssh: each machine is a directory, and nothing leaves this one. */
const SSH = `#!/bin/sh
while [ ! -d "machines/$1" ]; do [ $# -gt 1 ] || exit 255; shift; done
cd "machines/$1"; shift; [ "$1" != -- ] || shift; exec sh -c "$*"
`;

function onMachines(hosts) {
  const files = {
    hosts,
    "tools/ssh": SSH,
    "machines/one/app/a.log": "a\n".repeat(3),
    "machines/two/app/old/b.log.gz": gzipSync("b\n".repeat(40)),
    "machines/two/app/app.pid": "7\n",
    // If the machine's shell saw the glob bare, it would put this name in its place.
    "machines/two/stray.log": "",
    "machines/bare/other": "",
    "c.log": "c\n".repeat(500),
  };
  const script = `mkdir -p machines/archived/app; tar -czf machines/archived/app/old.log.tgz c.log
    chmod +x tools/ssh; export SHELL=/bin/sh HOME=$PWD PATH=$PWD/tools:$PATH\n${RECIPE.replace("/var/log/", "")}`;
  return shell("native", script, { files });
}

test("the recipe for many machines adds up their counts", () => {
  expect(onMachines("one\ntwo\n")).toMatchObject({ stdout: "43\n", status: 0 });
});

test.each(["bare", "unreachable"])("it prints no sum if a machine is %s", (host) => {
  expect(onMachines(`one\n${host}\n`)).toMatchObject({ stdout: "", status: 1 });
});

test("it prints no sum if a tar is among the logs", () => {
  expect(onMachines("one\narchived\n")).toEqual({
    stdout: "",
    stderr: expect.stringContaining("old.log.tgz: note [not-plain-text]: "),
    status: 1,
  });
});

/** The guide's first line that starts so, without its comment. */
const lineFor = (start) => new RegExp(`^${start}.*?(?= +# |$)`, "m").exec(MANUAL)[0];

test.each([
  ["the archive", "tar -cz short", "2\n", 0],
  ["an error page", '[ "$1" = -fsSL ] && return 22; cat short', "0\n", 22],
])("the recipe for a download, given %s", (_name, answer, stdout, status) => {
  const script = `curl() { ${answer}; }\n${lineFor("set -o pipefail")}\n${lineFor("curl ")}`;
  expect(shell("native", script)).toMatchObject({ stdout, status });
});

test("the recipe for a revision counts its text, and not the checkout's", () => {
  const script = `gzip < long | tail -c +3 > binary; git init -q; git add short binary
    git -c user.name=a -c user.email=a@example.com commit -qm one; git tag v1.0; seq 9 > short\n${lineFor("git archive")}`;
  expect(shell("native", script)).toEqual({ stdout: "2\n", stderr: "", status: 0 });
});

test("the recipes for writers count a document's words, and its characters without spaces", () => {
  const [, recipes] = /^## Count a manuscript[^`]*```sh\n([^`]*)/m.exec(MANUAL);
  const script = `printf 'Un café\\n\\nnoir.' | pandoc -o essay.docx\n${recipes}`;
  expect(shell("native", script)).toEqual({ stdout: "3\n11\n", stderr: "", status: 0 });
});

const PROJECT = {
  "p/.gitignore": "out\n",
  "p/out/built.js": "x\n".repeat(2000),
  "p/src/a.ts": "x\n".repeat(30),
  "p/src/deep/b.ts": "x\n".repeat(600),
  "p/docs/c.md": "x\n".repeat(7),
};

/** Runs the recipe that follows this comment. */
function recipe(comment, before = "", directory = ".") {
  const [, command] = new RegExp(`^# ${comment}.*\n([^#\`]*)`, "m").exec(MANUAL);
  return shell("native", `cd p; ${before}\n${command.replace(/ \.(?=[\s)])/, ` ${directory}`)}`, {
    files: PROJECT,
  });
}

test.each([
  [
    "The ten largest",
    " 600 ./src/deep/b.ts\n  30 ./src/a.ts\n   7 ./docs/c.md\n   1 ./.gitignore\n",
  ],
  ["Totals by directory", "  1 .\n  7 ./docs\n630 ./src\n638 total\n"],
  ["Totals by extension", "  1 (none)\n  7 *.md\n630 *.ts\n638 total\n"],
  ["The number of files", "4\n"],
])("the recipe %j prints what it promises", (comment, stdout) => {
  expect(recipe(comment)).toEqual({ stdout, stderr: "", status: 0 });
});

test("the recipe for CI fails for a long file, and names it", () => {
  expect(recipe("Fail")).toEqual({
    stdout: "",
    stderr: "count: ./src/deep/b.ts: counted 600, but expected ..500\n",
    status: 2,
  });
  expect(recipe("Fail", "rm src/deep/b.ts")).toMatchObject({ stdout: "", status: 0 });
});

test.each([
  ["seq 500", 0],
  ["seq 501", 2],
  ["seq 500; printf 501", 2],
  ["echo version https://git-lfs.github.com/spec/v1", 2],
])("the recipe for CI, on a file from %j, ends with %i", (make, status) => {
  expect(recipe("Fail", `{ ${make}; } > src/deep/b.ts`).status).toBe(status);
});

test.each(["Fail", "Totals by directory", "Totals by extension", "The number of files"])(
  "the recipe %j fails for a mistyped directory",
  (comment) => {
    expect(recipe(comment, "", "scr")).toMatchObject({
      stderr: expect.stringContaining("scr: No such file"),
      status: 1,
    });
  },
);

test.each([
  ["printf %72s x > message", 0],
  ["printf %73s x > message", 2],
  ["printf '\\351%72s' x > message", 2],
  ["true", 1],
])("the check of a message's width, after %j, ends with %i", (make, status) => {
  expect(shell("native", `${make}; ${lineFor("count --strict -L")}`).status).toBe(status);
});

test.each([
  ["is sound", "", "0 0 0"],
  ["lacks a file", "rm events.jsonl", "0 2 0"],
  ["has an empty file", ": > events.jsonl", "2 0 0"],
  ["has a table of only a header", "echo k,v > orders.csv", "2 0 2"],
  ["has an error page", "echo '<html>' > events.jsonl", "2 0 0"],
  ["has JSON Lines that are cut off", "truncate -s -3 events.jsonl", "2 0 0"],
  ["was cut off inside a quote", `sed -i '$s/,/,"/' orders.csv`, "2 0 2"],
  ["has a row of totals", "echo total,3 >> orders.csv", "0 0 2"],
  ["was cut off at a record's end", "sed -i '$d' orders.csv", "0 0 2"],
])("the checks of a delivery that %s, after %j, end with %s", (_fault, change, statuses) => {
  const files = { "orders.csv": `k,v\n${"x,1\n".repeat(1200)}`, "events.jsonl": '{"a":1}\n' };
  const [, checks] = /^## Check a delivery.*?```sh\n([^`]*)/ms.exec(MANUAL);
  const script = `${change}\nzip -q delivery.zip *.csv *.jsonl\n${checks.replace(/ +#.*/g, " >&2; echo $?")}`;
  expect(shell("native", script, { files }).stdout.trim().replaceAll("\n", " ")).toBe(statuses);
});

test("every example in --help runs, and lc states its own default", () => {
  const files = {
    "notes.txt": "a\n",
    "src/a.c": "a\n",
    "logs/a.gz": gzipSync("a\n"),
    "data.csv": "a\n1\n",
    log: "{}\n",
    "app.log": "a\n",
    // An empty zip is only its end record.
    "data.zip": "PK\x05\x06".padEnd(22, "\0"),
  };
  const { stdout } = shell("native", "lc --help", { files });
  expect(stdout).toContain("the default is -l,");
  expect(stdout).not.toContain("unnamed-files");
  for (const { command } of examples()) {
    expect(stdout).toContain(command);
    expect(shell("native", command, { files })).toMatchObject({ stderr: "", status: 0 });
  }
});

test("the guide is at most 200 lines, and its links into the reference lead somewhere", () => {
  expect(MANUAL.trimEnd().split("\n").length).toBeLessThanOrEqual(200);
  const headings = readFileSync("docs/reference.md", "utf8").match(/(?<=^#+ ).*/gm);
  const anchors = headings.map((heading) => heading.toLowerCase().replaceAll(" ", "-"));
  expect(anchors).toEqual(expect.arrayContaining(MANUAL.match(/(?<=reference\.md#)[\w-]+/g)));
});

import { OF_WC, type OptionSpec, optionTable } from "./options.ts";

export const SUMMARY = "count lines, words, characters and bytes";

export function description(defaults: string): string[] {
  return [
    "Counts each FILE, or standard input if there is none or it is -. Columns come",
    `in the order files, lines, words, chars, bytes, width; the default is ${defaults}.`,
  ];
}

export interface Example {
  command: string;
  meaning: string;
}

export function examples(): Example[] {
  return [
    { command: "count notes.txt", meaning: "its lines, words and bytes" },
    { command: "lc -rI --gitignore .", meaning: "the lines in a project" },
    { command: "lc -r --group=ext src", meaning: "a subtotal for each kind of file" },
    { command: "lc -z logs/*.gz", meaning: "the lines inside compressed files" },
    { command: "count -al data.zip", meaning: "the lines of each file in an archive" },
    { command: "lc --skip-header data.csv", meaning: "the rows of a table" },
    { command: "lc --strict --jsonl log", meaning: "its records; fails if one is broken" },
    { command: "lc --expect=1.. app.log", meaning: "fails if it has no lines" },
  ];
}

/** install.sh knows an installed count by the first line, so that must not change. */
export const MANNERS = [
  "The name it is started under sets its manner:",
  "  count    also reads directories and byte-order marks, and notes odd files",
  "  wc       follows GNU wc, apart from the differences that the manual lists",
  "  lc, nlc  prints one number: the lines in all of its input",
];

const HELP_COLUMN = 28;
const LINE_LENGTH = 79;
/** A longer list, such as that of the notes, is left to the man page and to the error for a bad value. */
const MOST_CHOICES = 12;

function longForm(spec: OptionSpec): string {
  if (spec.value === "") return `--${spec.long}`;
  return spec.implied === "" ? `--${spec.long}=${spec.value}` : `--${spec.long}[=${spec.value}]`;
}

function describe(spec: OptionSpec): string[] {
  const short = spec.short === "" ? "    " : `-${spec.short}, `;
  const lines = [`  ${short}${longForm(spec)}`.padEnd(HELP_COLUMN) + spec.help];
  if (spec.choices().length === 0 || spec.choices().length > MOST_CHOICES) return lines;
  let line = `${" ".repeat(HELP_COLUMN)}${spec.value}:`;
  for (const choice of spec.choices()) {
    if (line.length + 1 + choice.length > LINE_LENGTH) {
      lines.push(line);
      line = " ".repeat(HELP_COLUMN + spec.value.length + 1);
    }
    line += ` ${choice}`;
  }
  lines.push(line);
  return lines;
}

function section(title: string, isWc: boolean): string[] {
  let lines = ["", title];
  for (const spec of optionTable()) {
    if ((spec.generation === OF_WC) === isWc) lines = lines.concat(describe(spec));
  }
  return lines;
}

export function helpLines(program: string, isLinesOnly: boolean): string[] {
  return [`Usage: ${program} [OPTION]... [FILE]...`]
    .concat(description(isLinesOnly ? "-l,\nand only the total is printed" : "-lwc"))
    .concat(["", "Examples:"])
    .concat(examples().map((each) => `  ${each.command}`.padEnd(HELP_COLUMN + 1) + each.meaning))
    .concat(section("Options shared with wc:", true))
    .concat(section("More options:", false))
    .concat([""])
    .concat(MANNERS);
}

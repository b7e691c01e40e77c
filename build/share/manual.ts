// The man page, from the option table and the help text.

import { description, examples, MANNERS, SUMMARY } from "../../src/options/help.ts";
import { noteTable } from "../../src/options/note-codes.ts";
import { type OptionSpec, optionTable } from "../../src/options/options.ts";
import { VERSION } from "../project.ts";

const ENVIRONMENT = {
  "LC_ALL, LC_CTYPE, LANG":
    "The first that is not empty decides. C, POSIX or a charset other than UTF-8 means that bytes are characters; anything else, or none, means UTF-8.",
  POSIXLY_CORRECT: "No-break spaces do not separate words, and the first operand ends the options.",
  TMPDIR:
    "Where a zip of over 8 MiB is copied while it is read, if it comes through a pipe or is compressed in another archive. The default is /tmp. The copy has no name, and count writes no other file.",
};

const NOTES = [
  "A note on standard error names a likely miscount, and what mends it. Each has a code, for --allow and the JSON.",
  "What a hint describes is often meant, so it is given only on a terminal or under --strict.",
];

const DIFFERENCES = [
  "With no locale set, text is UTF-8.",
  "Legacy locales, C and POSIX among them, count bytes, and there the byte 0xA0 does not separate words.",
  "A non-blocking standard input is waited for.",
  "Messages are always in English.",
];

function roff(text: string): string {
  return text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replace(/^[.']/gm, "\\&$&");
}

function optionEntry({ short, long, value, implied, help, choices }: OptionSpec): string[] {
  const forms = [...(short === "" ? [] : [`-${short}`]), `--${long}`].map(
    (form) => `\\fB${roff(form)}\\fR`,
  );
  const argument = `=\\fI${value}\\fR`;
  const accepted = choices().length === 0 ? "" : `; ${value} is one of ${choices().join(", ")}`;
  return [
    ".TP",
    forms.join(", ") + (value === "" ? "" : implied === "" ? argument : `[${argument}]`),
    roff(help + accepted),
  ];
}

export function manual(): string {
  return [
    `.TH COUNT 1 "" "count ${VERSION}" "User Commands"`,
    ".SH NAME",
    `count, lc, nlc \\- ${SUMMARY}`,
    ".SH SYNOPSIS",
    "\\fBcount\\fR [\\fIOPTION\\fR]... [\\fIFILE\\fR]...",
    ".SH DESCRIPTION",
    ...description("-lwc").map(roff),
    ...[".PP", ".nf", ...MANNERS.map(roff), ".fi"],
    ".SH EXAMPLES",
    ...examples().flatMap(({ command, meaning }) => [
      ".TP",
      `\\fB${roff(command)}\\fR`,
      roff(meaning),
    ]),
    ".SH OPTIONS",
    ...optionTable().flatMap(optionEntry),
    ".SH NOTES",
    ...NOTES.map(roff),
    ...noteTable().flatMap(({ code, isHint, meaning }) => [
      ".TP",
      `\\fB${roff(code)}\\fR${isHint ? " (hint)" : ""}`,
      roff(meaning),
    ]),
    ".SH ENVIRONMENT",
    ...Object.entries(ENVIRONMENT).flatMap(([name, effect]) => [".TP", `.B ${name}`, roff(effect)]),
    ".SH EXIT STATUS",
    "0 if everything was counted; 1 after any error, with the other inputs still counted;",
    roff(
      "2 if nothing failed, but a note applies under --strict, or a count is not what --expect says;",
    ),
    "141 if the output is a pipe that was closed.",
    ".SH DIFFERENCES FROM GNU WC",
    ...DIFFERENCES.map(roff),
    ".SH SEE ALSO",
    ".BR wc (1)",
    ".PP",
    "The guide, docs/usage.md, and the exact rules, docs/reference.md, come with the source and with the npm package.\n",
  ].join("\n");
}

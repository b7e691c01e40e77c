// The one table of options. The parser, --help, the man page and the completions all read it.

import type { NamedEncoding } from "../text/encodings.ts";
import { noteCodes } from "./note-codes.ts";
import {
  addPrefix,
  allowNotes,
  type Expected,
  encodingNames,
  GROUP_KEYS,
  type GroupKey,
  parseDelimiter,
  parseEncoding,
  parseExpected,
  parseGroup,
  parseQuoting,
  parseSkippedRecords,
  parseThreads,
  parseTotal,
  QUOTING_RULES,
  TOTAL_MODES,
} from "./values.ts";

export class Options {
  fileCount = false;
  lines = false;
  words = false;
  chars = false;
  bytes = false;
  width = false;
  /** One of TOTAL_MODES, or "" for the manner's default. */
  total = "";
  group: GroupKey | undefined = undefined;
  nulList: string | undefined = undefined;
  lineList: string | undefined = undefined;
  asWc = false;
  recursive = false;
  includes: string[] = [];
  excludes: string[] = [];
  gitignore = false;
  encoding: NamedEncoding | undefined = undefined;
  logicalLines = false;
  csv = false;
  jsonLines = false;
  /** Its bytes, the last lowest; zero leaves it to each input. */
  delimiter = 0;
  /** A Quoting value; zero leaves it to each input. */
  quoting = 0;
  skippedRecords = 0;
  skipsBlank = false;
  comments: string[] = [];
  cjk = false;
  decompress = false;
  archives = false;
  nested = false;
  skipsBinary = false;
  quiet = false;
  strict = false;
  /** The codes of the notes that are not to be given. */
  allowed: string[] = [];
  expected: Expected | undefined = undefined;
  json = false;
  inspect = false;
  /** Zero leaves it to the processor. */
  threads = 0;
  debug = false;
  help = false;
  version = false;
  operands: string[] = [];
  /** Each option as given, but spelt out and joined to its value, for advice to repeat. */
  given: string[] = [];
}

/** The generation of the options that GNU wc has. */
export const OF_WC = 0;

export interface OptionSpec {
  long: string;
  /** A letter, or "". */
  short: string;
  /** What the value is called, or "" if the option takes none. */
  value: string;
  /** What the value is if it is left out; "" if it may not be. */
  implied: string;
  /** The values to offer and to document, where there is a fixed set. They are listed only on demand. */
  choices: () => string[];
  /** Each release that adds options has the next number. If an abbreviation fits several, the oldest wins, so that scripts keep working. */
  generation: number;
  help: string;
  apply: (options: Options, value: string) => void;
}

function noChoices(): string[] {
  return [];
}

type Apply = (options: Options, value: string) => void;

/** `usage` is as in "-j --threads=N": a short form if any, the long form, a value if any. */
function option(generation: number, usage: string, help: string, apply: Apply): OptionSpec {
  const hasShort = !usage.startsWith("--");
  const equals = usage.indexOf("=");
  return {
    long: usage.slice(hasShort ? "-j --".length : "--".length, equals < 0 ? usage.length : equals),
    short: hasShort ? usage.charAt(1) : "",
    value: equals < 0 ? "" : usage.slice(equals + 1),
    implied: "",
    choices: noChoices,
    generation,
    help,
    apply,
  };
}

function choosing(choices: () => string[], spec: OptionSpec): OptionSpec {
  spec.choices = choices;
  return spec;
}

function implying(value: string, spec: OptionSpec): OptionSpec {
  spec.implied = value;
  return spec;
}

export function optionTable(): OptionSpec[] {
  return [
    option(OF_WC, "-l --lines", "count line feeds", (options) => {
      options.lines = true;
    }),
    option(OF_WC, "-w --words", "count runs of anything but white space", (options) => {
      options.words = true;
    }),
    option(OF_WC, "-m --chars", "count well-formed characters", (options) => {
      options.chars = true;
    }),
    option(OF_WC, "-c --bytes", "count bytes as stored", (options) => {
      options.bytes = true;
    }),
    option(
      OF_WC,
      "-L --max-line-length",
      "measure the widest line, in terminal columns",
      (options) => {
        options.width = true;
      },
    ),
    option(
      OF_WC,
      "--files0-from=FILE",
      "take NUL-ended names from FILE (- is stdin)",
      (options, value) => {
        options.nulList = value;
      },
    ),
    choosing(
      () => TOTAL_MODES,
      option(OF_WC, "--total=WHEN", "choose when the total row appears", (options, value) => {
        options.total = parseTotal(value);
      }),
    ),
    option(OF_WC, "--debug", "report the kernel, read method, threads and waits", (options) => {
      options.debug = true;
    }),
    option(OF_WC, "-h --help", "show this summary", (options) => {
      options.help = true;
    }),
    option(OF_WC, "-V --version", "show the version", (options) => {
      options.version = true;
    }),
    option(1, "-r --recursive", "descend into directories, in name order", (options) => {
      options.recursive = true;
    }),
    option(1, "--include=GLOB", "in directories, count only files that match", (options, value) => {
      options.includes.push(value);
    }),
    option(1, "--exclude=GLOB", "in directories, pass over whatever matches", (options, value) => {
      options.excludes.push(value);
    }),
    option(1, "--gitignore", "in directories, pass over .git and what git ignores", (options) => {
      options.gitignore = true;
    }),
    option(1, "-I --skip-binary", "in directories, pass over binary files", (options) => {
      options.skipsBinary = true;
    }),
    option(6, "--file-count", "count the files, in a column of its own", (options) => {
      options.fileCount = true;
    }),
    choosing(
      () => GROUP_KEYS,
      option(
        3,
        "--group=KEY",
        "print subtotals; directory:N goes N levels down",
        (options, value) => {
          options.group = parseGroup(value);
        },
      ),
    ),
    option(
      1,
      "--files-from=FILE",
      "take a name a line from FILE (- is stdin)",
      (options, value) => {
        options.lineList = value;
      },
    ),
    choosing(
      encodingNames,
      option(
        1,
        "--encoding=NAME",
        "read text as NAME, whatever the locale or mark",
        (options, value) => {
          options.encoding = parseEncoding(value);
        },
      ),
    ),
    option(1, "--logical-lines", "also end lines at a lone CR and at end of input", (options) => {
      options.logicalLines = true;
    }),
    option(1, "--csv", "count CSV records in place of lines", (options) => {
      options.csv = true;
    }),
    option(
      1,
      "--delimiter=CHAR",
      "as --csv, with CHAR (or 'tab') between fields",
      (options, value) => {
        options.csv = true;
        options.delimiter = parseDelimiter(value);
      },
    ),
    choosing(
      () => QUOTING_RULES,
      option(2, "--quoting=RULE", "as --csv, with quotes read by RULE", (options, value) => {
        options.csv = true;
        options.quoting = parseQuoting(value);
      }),
    ),
    implying(
      "1",
      option(
        2,
        "--skip-header=N",
        "as --csv, without each input's first N records (1)",
        (options, value) => {
          options.csv = true;
          options.skippedRecords = parseSkippedRecords(value);
        },
      ),
    ),
    option(6, "--jsonl", "count JSON Lines, and note any that are not whole", (options) => {
      options.jsonLines = true;
    }),
    option(3, "--skip-blank", "leave out blank lines, or records of blank fields", (options) => {
      options.skipsBlank = true;
    }),
    option(3, "--comment=PREFIX", "leave out lines that start with PREFIX", (options, value) => {
      addPrefix(options.comments, value);
    }),
    option(1, "--cjk", "count each Chinese or Japanese character as a word", (options) => {
      options.cjk = true;
    }),
    option(1, "-z --decompress", "count what gzip, zstd, xz or bzip2 inputs hold", (options) => {
      options.decompress = true;
    }),
    option(4, "-a --archives", "as -z, and count each file in a zip or tar", (options) => {
      options.archives = true;
      options.decompress = true;
    }),
    option(6, "-A --nested", "as -a, and enter the archives inside archives", (options) => {
      options.nested = true;
      options.archives = true;
      options.decompress = true;
    }),
    option(1, "--json", "print the counts as one JSON object", (options) => {
      options.json = true;
    }),
    option(1, "--inspect", "describe each character instead of counting", (options) => {
      options.inspect = true;
    }),
    option(
      1,
      "-j --threads=N",
      "use at most N threads (default: as many as help)",
      (options, value) => {
        options.threads = parseThreads(value);
      },
    ),
    option(5, "--strict", "exit with 2 if any note applies, hints included", (options) => {
      options.strict = true;
    }),
    choosing(
      noteCodes,
      option(
        5,
        "--allow=CODE",
        "do not give these notes, as in open-line,binary",
        (options, value) => {
          allowNotes(options.allowed, value);
        },
      ),
    ),
    option(
      6,
      "--expect=RANGE",
      "exit with 2 unless a count is N, N.., ..M or N..M",
      (options, value) => {
        options.expected = parseExpected(value);
      },
    ),
    option(1, "-q --quiet", "print no notes and no progress", (options) => {
      options.quiet = true;
    }),
    option(1, "--wc", "act as wc: no directories, marks or notes", (options) => {
      options.asWc = true;
    }),
  ];
}

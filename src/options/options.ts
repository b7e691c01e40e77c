// The one table of options. The parser, --help, the man page and the completions all read it.

import type { NamedEncoding } from "../text/encodings.ts";
import {
  addPrefix,
  encodingNames,
  GROUP_KEYS,
  type GroupKey,
  parseDelimiter,
  parseEncoding,
  parseGroup,
  parseQuoting,
  parseSkippedRecords,
  parseThreads,
  parseTotal,
  QUOTING_RULES,
  TOTAL_MODES,
} from "./values.ts";

export interface Options {
  lines: boolean;
  words: boolean;
  chars: boolean;
  bytes: boolean;
  width: boolean;
  /** One of TOTAL_MODES, or "" for the manner's default. */
  total: string;
  group: GroupKey | undefined;
  nulList: string | undefined;
  lineList: string | undefined;
  asWc: boolean;
  recursive: boolean;
  includes: string[];
  excludes: string[];
  gitignore: boolean;
  encoding: NamedEncoding | undefined;
  logicalLines: boolean;
  csv: boolean;
  /** Its bytes, the last lowest; zero leaves it to each input. */
  delimiter: number;
  /** A Quoting value; zero leaves it to each input. */
  quoting: number;
  skippedRecords: number;
  skipsBlank: boolean;
  comments: string[];
  cjk: boolean;
  decompress: boolean;
  archives: boolean;
  skipsBinary: boolean;
  quiet: boolean;
  json: boolean;
  inspect: boolean;
  /** Zero leaves it to the processor. */
  threads: number;
  debug: boolean;
  help: boolean;
  version: boolean;
  operands: string[];
  /** Each option as given, but spelt out and joined to its value, for advice to repeat. */
  given: string[];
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
  /** The values to offer and to document, where there is a fixed set. */
  choices: string[];
  /** When the option was added. If an abbreviation fits several, the oldest wins, so that scripts keep working. */
  generation: number;
  help: string;
  apply: (options: Options, value: string) => void;
}

export function defaultOptions(): Options {
  return {
    lines: false,
    words: false,
    chars: false,
    bytes: false,
    width: false,
    total: "",
    group: undefined,
    nulList: undefined,
    lineList: undefined,
    asWc: false,
    recursive: false,
    includes: [],
    excludes: [],
    gitignore: false,
    encoding: undefined,
    logicalLines: false,
    csv: false,
    delimiter: 0,
    quoting: 0,
    skippedRecords: 0,
    skipsBlank: false,
    comments: [],
    cjk: false,
    decompress: false,
    archives: false,
    skipsBinary: false,
    quiet: false,
    json: false,
    inspect: false,
    threads: 0,
    debug: false,
    help: false,
    version: false,
    operands: [],
    given: [],
  };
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
    choices: [],
    generation,
    help,
    apply,
  };
}

function wc(usage: string, help: string, apply: Apply): OptionSpec {
  return option(OF_WC, usage, help, apply);
}

// Options that come in a later release need a new generation, so that they take no abbreviation from these.
function generation1(usage: string, help: string, apply: Apply): OptionSpec {
  return option(1, usage, help, apply);
}

function generation2(usage: string, help: string, apply: Apply): OptionSpec {
  return option(2, usage, help, apply);
}

function generation3(usage: string, help: string, apply: Apply): OptionSpec {
  return option(3, usage, help, apply);
}

function generation4(usage: string, help: string, apply: Apply): OptionSpec {
  return option(4, usage, help, apply);
}

function choosing(choices: string[], spec: OptionSpec): OptionSpec {
  spec.choices = choices;
  return spec;
}

function implying(value: string, spec: OptionSpec): OptionSpec {
  spec.implied = value;
  return spec;
}

export function optionTable(): OptionSpec[] {
  return [
    wc("-l --lines", "count line feeds", (options) => {
      options.lines = true;
    }),
    wc("-w --words", "count runs of anything but white space", (options) => {
      options.words = true;
    }),
    wc("-m --chars", "count well-formed characters", (options) => {
      options.chars = true;
    }),
    wc("-c --bytes", "count bytes as stored", (options) => {
      options.bytes = true;
    }),
    wc("-L --max-line-length", "measure the widest line, in terminal columns", (options) => {
      options.width = true;
    }),
    wc("--files0-from=FILE", "take NUL-ended names from FILE (- is stdin)", (options, value) => {
      options.nulList = value;
    }),
    choosing(
      TOTAL_MODES,
      wc("--total=WHEN", "choose when the total row appears", (options, value) => {
        options.total = parseTotal(value);
      }),
    ),
    wc("--debug", "report the kernel, read method, threads and waits", (options) => {
      options.debug = true;
    }),
    wc("-h --help", "show this summary", (options) => {
      options.help = true;
    }),
    wc("-V --version", "show the version", (options) => {
      options.version = true;
    }),
    generation1("-r --recursive", "descend into directories, in name order", (options) => {
      options.recursive = true;
    }),
    generation1(
      "--include=GLOB",
      "in directories, count only files that match",
      (options, value) => {
        options.includes.push(value);
      },
    ),
    generation1(
      "--exclude=GLOB",
      "in directories, pass over whatever matches",
      (options, value) => {
        options.excludes.push(value);
      },
    ),
    generation1("--gitignore", "in directories, pass over .git and what git ignores", (options) => {
      options.gitignore = true;
    }),
    generation1("-I --skip-binary", "in directories, pass over binary files", (options) => {
      options.skipsBinary = true;
    }),
    choosing(
      GROUP_KEYS,
      generation3(
        "--group=KEY",
        "print subtotals; directory:N goes N levels down",
        (options, value) => {
          options.group = parseGroup(value);
        },
      ),
    ),
    generation1(
      "--files-from=FILE",
      "take a name a line from FILE (- is stdin)",
      (options, value) => {
        options.lineList = value;
      },
    ),
    choosing(
      encodingNames(),
      generation1(
        "--encoding=NAME",
        "read text as NAME, whatever the locale or mark",
        (options, value) => {
          options.encoding = parseEncoding(value);
        },
      ),
    ),
    generation1("--logical-lines", "also end lines at a lone CR and at end of input", (options) => {
      options.logicalLines = true;
    }),
    generation1("--csv", "count CSV records in place of lines", (options) => {
      options.csv = true;
    }),
    generation1(
      "--delimiter=CHAR",
      "as --csv, with CHAR (or 'tab') between fields",
      (options, value) => {
        options.csv = true;
        options.delimiter = parseDelimiter(value);
      },
    ),
    choosing(
      QUOTING_RULES,
      generation2("--quoting=RULE", "as --csv, with quotes read by RULE", (options, value) => {
        options.csv = true;
        options.quoting = parseQuoting(value);
      }),
    ),
    implying(
      "1",
      generation2(
        "--skip-header=N",
        "as --csv, without each input's first N records (1)",
        (options, value) => {
          options.csv = true;
          options.skippedRecords = parseSkippedRecords(value);
        },
      ),
    ),
    generation3("--skip-blank", "leave out blank lines, or records of blank fields", (options) => {
      options.skipsBlank = true;
    }),
    generation3("--comment=PREFIX", "leave out lines that start with PREFIX", (options, value) => {
      addPrefix(options.comments, value);
    }),
    generation1("--cjk", "count each Chinese or Japanese character as a word", (options) => {
      options.cjk = true;
    }),
    generation1("-z --decompress", "count what gzip, zstd, xz or bzip2 inputs hold", (options) => {
      options.decompress = true;
    }),
    generation4("-a --archives", "as -z, and count each file in a zip or tar", (options) => {
      options.archives = true;
      options.decompress = true;
    }),
    generation1("--json", "print the counts as one JSON object", (options) => {
      options.json = true;
    }),
    generation1("--inspect", "describe each character instead of counting", (options) => {
      options.inspect = true;
    }),
    generation1(
      "-j --threads=N",
      "use at most N threads (default: as many as help)",
      (options, value) => {
        options.threads = parseThreads(value);
      },
    ),
    generation1("-q --quiet", "show no notes and no progress", (options) => {
      options.quiet = true;
    }),
    generation1("--wc", "act as wc: no directories, marks or notes", (options) => {
      options.asWc = true;
    }),
  ];
}

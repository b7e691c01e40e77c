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
  /** The lowest wins an abbreviation, so that no newer option takes one from an older. */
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
  const short = usage.startsWith("--") ? "" : usage.charAt(1);
  const parts = usage.slice(usage.indexOf("--") + 2).split("=");
  return {
    long: parts[0] ?? "",
    short,
    value: parts[1] ?? "",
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

function ours(usage: string, help: string, apply: Apply): OptionSpec {
  return option(1, usage, help, apply);
}

function later(usage: string, help: string, apply: Apply): OptionSpec {
  return option(2, usage, help, apply);
}

function latest(usage: string, help: string, apply: Apply): OptionSpec {
  return option(3, usage, help, apply);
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
    ours("-r --recursive", "descend into directories, in name order", (options) => {
      options.recursive = true;
    }),
    ours("--include=GLOB", "in directories, count only files that match", (options, value) => {
      options.includes.push(value);
    }),
    ours("--exclude=GLOB", "in directories, pass over whatever matches", (options, value) => {
      options.excludes.push(value);
    }),
    ours("--gitignore", "in directories, pass over .git and what git ignores", (options) => {
      options.gitignore = true;
    }),
    ours("-I --skip-binary", "in directories, pass over binary files", (options) => {
      options.skipsBinary = true;
    }),
    choosing(
      GROUP_KEYS,
      latest("--group=KEY", "print subtotals; directory:N goes N levels down", (options, value) => {
        options.group = parseGroup(value);
      }),
    ),
    ours("--files-from=FILE", "take a name a line from FILE (- is stdin)", (options, value) => {
      options.lineList = value;
    }),
    choosing(
      encodingNames(),
      ours(
        "--encoding=NAME",
        "read text as NAME, whatever the locale or mark",
        (options, value) => {
          options.encoding = parseEncoding(value);
        },
      ),
    ),
    ours("--logical-lines", "also end lines at a lone CR and at end of input", (options) => {
      options.logicalLines = true;
    }),
    ours("--csv", "count CSV records in place of lines", (options) => {
      options.csv = true;
    }),
    ours("--delimiter=CHAR", "as --csv, with CHAR (or 'tab') between fields", (options, value) => {
      options.csv = true;
      options.delimiter = parseDelimiter(value);
    }),
    choosing(
      QUOTING_RULES,
      later("--quoting=RULE", "as --csv, with quotes read by RULE", (options, value) => {
        options.csv = true;
        options.quoting = parseQuoting(value);
      }),
    ),
    implying(
      "1",
      later(
        "--skip-header=N",
        "as --csv, without each input's first N records (1)",
        (options, value) => {
          options.csv = true;
          options.skippedRecords = parseSkippedRecords(value);
        },
      ),
    ),
    latest("--skip-blank", "leave out blank lines, or records of blank fields", (options) => {
      options.skipsBlank = true;
    }),
    latest("--comment=PREFIX", "leave out lines that start with PREFIX", (options, value) => {
      addPrefix(options.comments, value);
    }),
    ours("--cjk", "count each Chinese or Japanese character as a word", (options) => {
      options.cjk = true;
    }),
    ours("-z --decompress", "count what gzip, zstd, xz or bzip2 inputs hold", (options) => {
      options.decompress = true;
    }),
    ours("--json", "print the counts as one JSON object", (options) => {
      options.json = true;
    }),
    ours("--inspect", "describe each character instead of counting", (options) => {
      options.inspect = true;
    }),
    ours("-j --threads=N", "use at most N threads (default: as many as help)", (options, value) => {
      options.threads = parseThreads(value);
    }),
    ours("-q --quiet", "show no notes and no progress", (options) => {
      options.quiet = true;
    }),
    ours("--wc", "act as wc: no directories, marks or notes", (options) => {
      options.asWc = true;
    }),
  ];
}

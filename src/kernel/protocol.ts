// The numbers that the kernel and its hosts agree on. This file is valid AssemblyScript and valid
// TypeScript, and the build turns it into a C header, so it may hold integer constants only.

/** A kernel's whole memory, but for far memory, in pages of 64 KiB. */
export const MEMORY_PAGES = 21;

/** A larger window or dictionary is for a job that runs alone. */
export const LARGE_WINDOW = 128 * 1024 * 1024;
/** The most that xz can write. */
export const LARGEST_DICTIONARY = 1536 * 1024 * 1024;
export const LARGEST_ZSTD_WINDOW_LOG = 31;
/** More than either needs besides. */
export const WINDOW_OVERHEAD = 1024 * 1024;

/** The most that one `feed` may be given. */
export const INPUT_SIZE = 256 * 1024;

/** All that the rules need to see of what comes before a range. */
export const CONTEXT_SIZE = 32;

/** The same for a range of compressed members, with room to drop part of a unit. */
export const OVERLAP = 2 * CONTEXT_SIZE;

/** How to read an input, and most of what the notes need, is found in this many bytes at its start. */
export const HEAD_SIZE = 256 * 1024;
/** The least UTF-8 that those make: UTF-32 shrinks to a quarter, and a mark is not text. */
export const HEAD_TEXT_SIZE = HEAD_SIZE / 4 - 1;

export const UTF8 = 0;
export const UTF16LE = 1;
export const UTF16BE = 2;
export const UTF32LE = 3;
export const UTF32BE = 4;
export const LATIN1 = 5;
export const WINDOWS1252 = 6;
export const BYTES = 7;

// A mode is an encoding, plus any of the flags below.
export const MODE_ENCODING = 7;
export const MODE_LINES = 1 << 3;
export const MODE_LOGICAL_LINES = 1 << 4;
export const MODE_WORDS = 1 << 5;
export const MODE_CHARS = 1 << 6;
export const MODE_WIDTH = 1 << 7;
/** No-break spaces do not separate words. */
export const MODE_POSIX = 1 << 8;
/** Gather what the notes need. */
export const MODE_SNIFF = 1 << 9;
/** `MODE_MARK << encoding` lets that encoding's byte-order mark select it. */
export const MODE_MARK = 1 << 10;
export const MODE_ANY_MARK = 31 << 10;

/** The job starts in the middle of an input, after CONTEXT_SIZE bytes that are fed and forgotten. */
export const MODE_RESUME = 1 << 15;
/** Give up with LEFT_LARGE on a file that is better counted in ranges: one of LARGE_SIZE, or of SPLIT_SIZE if it has seams. */
export const MODE_LEAVE_LARGE = 1 << 16;
export const LARGE_SIZE = 16 * 1024 * 1024;
/** Below this a file is one job. */
export const SPLIT_SIZE = 2 * 1024 * 1024;
export const MODE_RECORDS = 1 << 17;
export const MODE_CJK = 1 << 18;
export const MODE_UNPACK = 1 << 19;
export const MODE_SKIP_BINARY = 1 << 20;
// These three gather more for the notes: what encoding the text is in, lone CRs, and Han or kana.
export const MODE_DIAGNOSE = 1 << 21;
export const MODE_LONE_RETURNS = 1 << 22;
export const MODE_WATCH_HAN = 1 << 23;
/** Only bytes are wanted, so a regular file's size will do if it is true. */
export const MODE_BY_SIZE = 1 << 24;
/** With MODE_RECORDS, these bits hold one of the five rules below; zero leaves it to the input. */
export const MODE_QUOTING = 7 << 25;
export const QUOTING_STANDARD = 1 << 25;
export const QUOTING_SPACED = 2 << 25;
export const QUOTING_BACKSLASH = 3 << 25;
export const QUOTING_NONE = 4 << 25;
export const QUOTING_ESCAPED = 5 << 25;
/** Fill in FIELD_SIZE. */
export const MODE_TELL_SIZE = 1 << 28;
/** Without MODE_RECORDS, it counts the lines that are not blank. */
export const MODE_SKIP_BLANK = 1 << 29;
/** Without MODE_RECORDS, it takes the comments from the lines that another flag counts. */
export const MODE_COMMENTS = 1 << 30;
/** With any of these, a result has the fields from FIELD_TABLE on. */
export const MODE_WITH_TABLE = MODE_RECORDS | MODE_SKIP_BLANK | MODE_COMMENTS;
/** The flags that concern only the start of an input. */
export const MODE_AT_START =
  MODE_ANY_MARK | MODE_SNIFF | MODE_LEAVE_LARGE | MODE_UNPACK | MODE_SKIP_BINARY | MODE_WATCH_HAN;

// With MODE_RESUME, MODE_UNPACK makes the job a range of compressed members, as
// src/kernel/job/members.ts describes. Its `packing` is their format, plus the following.
export const PACKING_FORMAT = 31;
/** Up to three of these: the bytes of the range's content that come before its first whole unit. */
export const PACKING_MISALIGNED_BYTE = 1 << 5;
export const PACKING_MISALIGNMENT = 3 << 5;
/** So many of these: what the stream's header said, which is bzip2's level or the kind of xz's check. */
export const PACKING_SETTING = 1 << 7;
export const PACKING_SETTINGS = 15 << 7;
/** The stream that the range starts in is known not to match its own summary. */
export const PACKING_BROKEN_CHAIN = 1 << 11;
// These two are also for a job that starts its input.
/** No other job is running. Without it, one that needs more than LARGE_WINDOW gives up with LEFT_LARGE. */
export const PACKING_ALONE = 1 << 12;
/** It is the first range, after a head that only looked at the start. */
export const PACKING_FIRST_RANGE = 1 << 13;

/** In place of a position: the descriptor's own offset. */
export const STREAM = -1;
/** In place of the position where a job ends. */
export const TO_END = -1;

// A job's `checks` on CSV are zero for none, or else the following.
/** Look for records whose lines are each like the header. */
export const CHECKS_LINES = 1;
/** So many of these: the header's number among the records; or under MODE_RESUME, its fields. */
export const CHECKS_HEADER = 2;

// The prefixes of comments are so many slots of so many bytes, padded with NULs.
export const MOST_PREFIXES = 8;
export const LONGEST_PREFIX = 8;

// The states of a CSV file between two bytes.
export const LINE_START = 0;
export const FIELD_START = 1;
export const IN_FIELD = 2;
export const QUOTED = 3;
/** A quote straight after a closing one opens again. */
export const JUST_CLOSED = 4;
/** Only spaces have followed a closing quote. */
export const PADDED = 5;
export const ESCAPING = 6;
export const ESCAPING_IN_QUOTES = 7;
/** Past the first byte of an escaped character, which must not be taken for a delimiter. */
export const IN_ESCAPED_CHARACTER = 8;
export const IN_COMMENT = 9;
export const STATE_COUNT = 10;

// What a stretch of text comes to from one state; src/kernel/outcomes.ts says what each means.
// The record that is open at its end:
export const OUTCOME_STATE = 0;
export const OUTCOME_IS_FILLED = 1;
export const OUTCOME_BLANK_DELIMITERS = 2;
export const OUTCOME_EVEN_LINES = 3;
export const OUTCOME_HAS_UNEVEN_LINE = 4;
export const OUTCOME_LINE_DELIMITERS = 5;
// The one that was open at its start. OUTCOME_FIRST is the first of four, as from OUTCOME_IS_FILLED.
export const OUTCOME_FIRST_STAGE = 6;
export const OUTCOME_FIRST_LINE_DELIMITERS = 7;
export const OUTCOME_FIRST = 8;
// Sums:
export const OUTCOME_RECORDS = 12;
export const OUTCOME_DELIMITERS = 13;
export const OUTCOME_BLANKS = 14;
export const OUTCOME_STRAYS = 15;
export const OUTCOME_SWALLOWERS = 16;
export const OUTCOME_SIZE = 17;

// OUTCOME_FIRST_STAGE is zero, unless that record is left for the merge to judge.
export const FIRST_IS_OPEN = 1;
export const FIRST_HAS_ENDED = 2;

/** A record that starts with so many lines like the header has swallowed rows, whatever follows. */
export const SURELY_ROWS = 64;

/** So many runs of invalid bytes are judged, to tell Western text. */
export const MOST_VERDICTS = 48;

// A result is FIELD_COUNT 64-bit floats; src/kernel/tally.ts says what each means.
export const FIELD_BYTES = 0;
export const FIELD_LINES = 1;
export const FIELD_WORDS = 2;
export const FIELD_CHARS = 3;
export const FIELD_WIDEST = 4;
export const FIELD_COLUMN = 5;
export const FIELD_FIRST_LINE = 6;
export const FIELD_FIRST_TAB = 7;
export const FIELD_INVALID = 8;
export const FIELD_TRAILING = 9;
export const FIELD_VERDICTS = 10;
export const FIELD_LONE_RETURNS = 11;
export const FIELD_LOOKS_LIKE = 12;
export const FIELD_SIGNS = 13;
export const FIELD_MODE = 14;
export const FIELD_DELIMITER = 15;
export const FIELD_STORED = 16;
export const FIELD_IS_FINAL = 17;
export const FIELD_ERROR = 18;
export const FIELD_FIRST_SEAM = 19;
export const FIELD_SIZE = 20;
/** The format that was unpacked, or zero; and the PACKING_SETTINGS at the end. */
export const FIELD_PACKING = 21;
// Only for a range of members; src/kernel/unpack/chain.ts says what they mean.
export const FIELD_CHAIN = 22;
export const FIELD_LINKS = 23;
export const FIELD_IS_CHAIN_WHOLE = 24;
export const FIELD_OWED_CHAIN = 25;
export const FIELD_OWED_LINKS = 26;
/** The rest are set only under MODE_WITH_TABLE. */
export const FIELD_TABLE = 27;
export const FIELD_HEADER_FIELDS = 27;
export const FIELD_BLANKS_ABOVE = 28;
export const FIELD_LIKELY_HEADER = 29;
export const FIELD_BLANKS_ABOVE_LIKELY = 30;
export const FIELD_LIKELY_COMMENTS = 31;
/** One for each state under MODE_RESUME, and otherwise only the first. */
export const FIELD_OUTCOMES = 32;
export const FIELD_COUNT = FIELD_OUTCOMES + STATE_COUNT * OUTCOME_SIZE;

// FIELD_LOOKS_LIKE is one of these, a UTF-16 or UTF-32 encoding, or UTF8 for nothing remarkable.
export const LOOKS_BINARY = BYTES;
export const GZIP = 8;
export const ZSTD = 9;
export const XZ = 10;
/** The last of those that are unpacked. */
export const BZIP2 = 11;
export const LZ4 = 12;
export const LZMA = 13;
export const COMPRESS = 14;
export const SEVEN_ZIP = 15;
/** The last of the packed formats, and the first of those that documents come in. */
export const ZIP = 16;
export const PDF = 17;
/** The container of .xls and .doc. */
export const OLD_OFFICE = 18;
export const RTF = 19;
export const SQLITE = 20;
export const PARQUET = 21;
export const ARROW = 22;
export const BAM = 23;
export const TAR = 24;

// FIELD_SIGNS is any of these.
/** A zip that is a document, such as a .docx. */
export const SIGN_DOCUMENT = 1;
export const SIGN_OPEN_LINE = 2;
export const SIGN_MOSTLY_HAN = 4;
/** The escape sequences of ISO-2022-JP and its kin. */
export const SIGN_SHIFTS = 8;
export const SIGN_BY_SIZE = 16;
/** The last member is bgzip's, and not the empty one that bgzip ends with. */
export const SIGN_NO_END_BLOCK = 64;
/** Near the start, a record has not the header's fields; or the header looks like a title. */
export const SIGN_UNEVEN = 128;
export const SIGN_ESCAPED_QUOTE = 256;
export const SIGN_ESCAPED_LINE_END = 512;

/** Linux's ENOMEM. */
export const NO_MEMORY = 12;
/** Linux's EOVERFLOW, for a size past 2^53. */
export const PAST_EXACT = 75;

// FIELD_ERROR is zero, a Linux errno, or one of these.
export const LEFT_LARGE = 500;
export const SKIPPED_BINARY = 501;
export const CUT_OFF = 502;
export const BAD_CHECKSUM = 503;
export const GARBAGE = 504;
export const DAMAGED = 505;
export const WINDOW_TOO_LARGE = 506;
export const NEEDS_DICTIONARY = 507;
export const NO_ZSTD = 508;
/** Not the kernel's: git's index spells out more than src/inputs/walk/git/index-file.ts allows. */
export const INDEX_TOO_LARGE = 509;
export const WRONG_LENGTH = 510;
/** Plus a format that MODE_UNPACK does not unpack, or not with these settings. */
export const REFUSED = 600;

/** The most jobs in the queue at once: a power of two. */
export const MAX_JOBS = 1024;
export const MAX_THREADS = 64;

/** A stored file of at most this many bytes is small, and any other is large. */
export const SMALL_SIZE = 256 * 1024;
/** In microseconds. No seek or round trip is shorter; a wait that is must be a solid-state disk's. */
export const BRIEF_WAIT = 750;

// What a job reads. It says how the job is timed, and which threads may run it.
/** A pipe, a terminal, or what has just been read into memory. It says nothing about storage. */
export const NOT_STORED = 0;
export const SMALL_FILE = 1;
export const LARGE_FILE = 2;
/** A file that a directory listed, which may turn out to be either. */
export const UNSIZED_FILE = 3;

/** The most small files that are under way at once while storage is slow. */
export const MOST_READERS = 32;

// A read is a stall if the thread slept, and it took longer than a read from memory could.
export const STALL_NANOSECONDS = 30000;
export const STALL_BYTES_PER_NANOSECOND = 4;
/** Where the system cannot say whether the thread slept, it must take this many times as long. */
export const UNCONFIRMED_STALL_FACTOR = 8;
/** For so many files after a stall, a thread asks an unsized file its size before it reads any. */
export const WARY_FILES = 16;
/** While large files are read in order, a thread reports once it has worked for this long. */
export const REPORT_NANOSECONDS = 100000;

// What the hosts measure. `Timings` in src/host/host.ts says what each means.
export const TIMING_SMALL_HITS = 0;
export const TIMING_SMALL_STALLS = 1;
export const TIMING_SMALL_WAIT = 2;
export const TIMING_LARGE_WAIT = 3;
export const TIMING_LARGE_WORK = 4;
export const TIMING_COUNT = 5;

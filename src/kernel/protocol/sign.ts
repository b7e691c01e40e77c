// Flags for what the kernel noticed as it counted. Most of them feed a note.

/** The input is a zip that is a document, such as a .docx. */
export const DOCUMENT = 1 << 0;
/** The last line has no line end. */
export const OPEN_LINE = 1 << 1;
export const MOSTLY_HAN = 1 << 2;
/** The text has the escape sequences of ISO-2022-JP or its kin. */
export const SHIFTS = 1 << 3;
/** The file was counted by its size, and not read. */
export const BY_SIZE = 1 << 4;
/** The last member is bgzip's, and is not the empty one that bgzip ends a file with. */
export const NO_END_BLOCK = 1 << 5;
/** The record in use as the header looks like a title. */
export const TITLE_AS_HEADER = 1 << 6;
// The text has a backslash before a quote, or before a line end.
export const ESCAPED_QUOTE = 1 << 7;
export const ESCAPED_LINE_END = 1 << 8;
/** An empty line stands between two records of a table of one column. */
export const EMPTY_LINE = 1 << 9;
/** A byte-order mark chose UTF-16, but there are also lines of plain ASCII. */
export const ASCII_IN_UTF16 = 1 << 10;
/** The start of the input is all zeros, as an empty tar is. */
export const ZEROS = 1 << 11;
/** -I would take the input for binary. */
export const BINARY = 1 << 12;
/** The text has a NUL somewhere. */
export const NUL = 1 << 13;
// How the text opens. The first is `<!doctype`, `<html` or `<?xml`, and the last is any square bracket.
export const STARTS_AS_MARKUP = 1 << 14;
export const STARTS_AS_JSON = 1 << 15;
export const STARTS_AS_ARRAY = 1 << 16;

// What the program can have its own thread's kernel do at once, between steps.

/** Returns the Format of an input that starts with the given bytes, which are LONGEST_START at most. */
export const TELL_FORMAT = 0;
/** Given a scout's cells and then the window before its start, it gives the bytes that those cells stand for. */
export const FILL_PLACEHOLDERS = 1;
/** It gives the eight bytes of their CRC-64. */
export const HASH = 2;
/** Given the start of a zip, it returns 1 if that is a document's, such as a .docx, and otherwise 0. */
export const TELL_DOCUMENT = 3;

/** The most bytes that a routine is given: a window of cells, and one of bytes. */
export const ROOM = 3 * 32 * 1024;

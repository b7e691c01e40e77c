// The encodings that an input can be read in.

export const UTF8 = 0;
export const UTF16LE = 1;
export const UTF16BE = 2;
export const UTF32LE = 3;
export const UTF32BE = 4;
export const LATIN1 = 5;
export const WINDOWS1252 = 6;
/** Each byte is a character, as in the C locale. */
export const BYTES = 7;

// The states that a CSV reader can be in between two bytes.

export const LINE_START = 0;
export const FIELD_START = 1;
export const IN_FIELD = 2;
export const QUOTED = 3;
/** The last byte was a closing quote. Another quote would open the field again. */
export const JUST_CLOSED = 4;
/** Only spaces have followed a closing quote. */
export const PADDED = 5;
/** The last byte was a backslash that escapes the next. */
export const ESCAPING = 6;
export const ESCAPING_IN_QUOTES = 7;
/** Past the first byte of an escaped character, whose other bytes must not be taken for a delimiter. */
export const IN_ESCAPED_CHARACTER = 8;
export const IN_COMMENT = 9;

export const COUNT = 10;

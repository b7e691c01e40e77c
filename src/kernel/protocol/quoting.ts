// The rules for quotes in CSV, in order of preference. The manual says what each means.

/** The kernel chooses, from the start of the input. */
export const UNKNOWN = 0;
export const STANDARD = 1;
export const SPACED = 2;
export const BACKSLASH = 3;
// Under these two, a quote is text.
export const NONE = 4;
export const ESCAPED = 5;

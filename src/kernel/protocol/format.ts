// What an input's first bytes look like. src/text/formats.ts has all that is known of each format.
// The values from 1 to 4 are UTF-16 or UTF-32 text, and are those of encoding.ts.

/** Nothing remarkable. */
export const PLAIN = 0;
/** Binary data of no known format. */
export const BINARY = 7;

export const GZIP = 8;
export const ZSTD = 9;
export const XZ = 10;
export const BZIP2 = 11;
export const LZ4 = 12;
export const LZMA = 13;
export const COMPRESS = 14;
export const SEVEN_ZIP = 15;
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
/** What Git LFS leaves in place of a file whose data has not been fetched. */
export const LFS_POINTER = 25;
export const RAR = 26;
export const LZIP = 27;

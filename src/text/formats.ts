// All that is known of each file format, but for its signature, which src/kernel/sniff/ has. The build
// tells the kernel which of them -z unpacks.

import * as Format from "../kernel/protocol/format.ts";

export interface FileFormat {
  code: number;
  /**
   * -z unpacks those that are "unpacked", and refuses those that are only "compressed". A "document" is
   * any other that holds no plain text. What is "text" may be in any encoding.
   */
  kind: "text" | "binary" | "unpacked" | "compressed" | "document";
  name: string;
  /** Prints the content, given a file's name; or "". */
  unpacker: string;
}

function format(
  code: number,
  kind: FileFormat["kind"],
  name: string,
  unpacker: string,
): FileFormat {
  return { code, kind, name, unpacker };
}

/** A function, so that a run without notes never builds the list. */
export function formatTable(): FileFormat[] {
  return [
    format(Format.BINARY, "binary", "binary data", ""),
    // On macOS, zcat adds ".Z" to a name.
    format(Format.GZIP, "unpacked", "gzip", "gzip -dc"),
    format(Format.ZSTD, "unpacked", "zstd", "zstdcat"),
    format(Format.XZ, "unpacked", "xz", "xzcat"),
    format(Format.BZIP2, "unpacked", "bzip2", "bzcat"),
    format(Format.LZ4, "compressed", "lz4", "lz4cat"),
    format(Format.LZMA, "compressed", "lzma", "xzcat"),
    format(Format.COMPRESS, "compressed", "compress (.Z)", "gzip -dc"),
    format(Format.LZIP, "compressed", "lzip", "lzip -dc"),
    // A command would run the files of these two together, and know nothing of the filters.
    format(Format.SEVEN_ZIP, "compressed", "7z", ""),
    format(Format.RAR, "compressed", "RAR", ""),
    format(Format.ZIP, "document", "zip", ""),
    format(Format.PDF, "document", "a PDF", ""),
    format(Format.OLD_OFFICE, "document", "an Office file (as .xls and .doc are)", ""),
    format(Format.RTF, "document", "RTF", ""),
    format(Format.SQLITE, "document", "an SQLite database", ""),
    format(Format.PARQUET, "document", "a Parquet table", ""),
    format(Format.ARROW, "document", "an Arrow table", ""),
    format(Format.BAM, "document", "BAM", ""),
    format(Format.TAR, "document", "a tar archive", ""),
    format(Format.LFS_POINTER, "document", "a Git LFS pointer", ""),
  ];
}

export const FETCH_LFS =
  "a Git LFS pointer, so its data was never fetched; first run git lfs install && git lfs pull";

let known: FileFormat[] = [];

/** `code` is a Format value, or an Encoding value. */
export function formatOf(code: number): FileFormat {
  if (known.length === 0 && code !== Format.PLAIN) known = formatTable();
  for (const each of known) if (each.code === code) return each;
  return format(code, "text", "text", "");
}

/** Whether it is compressed data, which -z may or may not unpack. */
export function isPacking(code: number): boolean {
  const { kind } = formatOf(code);
  return kind === "unpacked" || kind === "compressed";
}

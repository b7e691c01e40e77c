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
  /** For a compressed format, the ending of its files' names, in lower case; otherwise "". */
  ending: string;
}

function format(
  code: number,
  kind: FileFormat["kind"],
  name: string,
  unpacker: string,
): FileFormat {
  return { code, kind, name, unpacker, ending: "" };
}

function packing(
  code: number,
  kind: FileFormat["kind"],
  name: string,
  unpacker: string,
  ending: string,
): FileFormat {
  return { code, kind, name, unpacker, ending };
}

/** A function, so that a run without notes never builds the list. */
export function formatTable(): FileFormat[] {
  return [
    format(Format.BINARY, "binary", "binary data", ""),
    // On macOS, zcat adds ".Z" to a name.
    packing(Format.GZIP, "unpacked", "gzip", "gzip -dc", ".gz"),
    packing(Format.ZSTD, "unpacked", "zstd", "zstdcat", ".zst"),
    packing(Format.XZ, "unpacked", "xz", "xzcat", ".xz"),
    packing(Format.BZIP2, "unpacked", "bzip2", "bzcat", ".bz2"),
    packing(Format.LZ4, "compressed", "lz4", "lz4cat", ".lz4"),
    packing(Format.LZMA, "compressed", "lzma", "xzcat", ".lzma"),
    packing(Format.COMPRESS, "compressed", "compress (.Z)", "gzip -dc", ".z"),
    packing(Format.LZIP, "compressed", "lzip", "lzip -dc", ".lz"),
    // A command would run the files of these two together, and know nothing of the filters.
    packing(Format.SEVEN_ZIP, "compressed", "7z", "", ".7z"),
    packing(Format.RAR, "compressed", "RAR", "", ".rar"),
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

const byEnding = new Map<string, FileFormat>();

/** The compressed format whose files have this ending, if there is one. */
export function packingWithEnding(ending: string): FileFormat | undefined {
  if (byEnding.size === 0)
    for (const each of formatTable()) if (each.ending !== "") byEnding.set(each.ending, each);
  return byEnding.get(ending);
}

// What to call each file format, and the command that unpacks it.

import * as Format from "../kernel/protocol/format.ts";

export interface FileType {
  name: string;
  /** Prints the content, given a file's name or, for tar, the file as its input; or "". */
  unpacker: string;
}

function format(name: string, unpacker: string): FileType {
  return { name, unpacker };
}

/** `code` is past Format.BINARY. */
export function fileType(code: number): FileType {
  // On macOS, zcat adds ".Z" to a name.
  if (code === Format.GZIP) return format("gzip", "gzip -dc");
  if (code === Format.COMPRESS) return format("compress (.Z)", "gzip -dc");
  if (code === Format.ZSTD) return format("zstd", "zstdcat");
  if (code === Format.XZ) return format("xz", "xzcat");
  if (code === Format.LZMA) return format("lzma", "xzcat");
  if (code === Format.BZIP2) return format("bzip2", "bzcat");
  if (code === Format.LZ4) return format("lz4", "lz4cat");
  // Without -spd, it takes a name for a pattern.
  if (code === Format.SEVEN_ZIP) return format("7z", "7z x -so -spd");
  if (code === Format.ZIP) return format("zip", "unzip -p");
  if (code === Format.PDF) return format("a PDF", "");
  if (code === Format.OLD_OFFICE) return format("an Office file (as .xls and .doc are)", "");
  if (code === Format.RTF) return format("RTF", "");
  if (code === Format.SQLITE) return format("an SQLite database", "");
  if (code === Format.PARQUET) return format("a Parquet table", "");
  if (code === Format.ARROW) return format("an Arrow table", "");
  return code === Format.BAM ? format("BAM", "") : format("a tar archive", "tar -xOf -");
}

// What to call each file format, and the command that unpacks it.

import {
  ARROW,
  BAM,
  BZIP2,
  COMPRESS,
  GZIP,
  LZ4,
  LZMA,
  OLD_OFFICE,
  PARQUET,
  PDF,
  RTF,
  SEVEN_ZIP,
  SQLITE,
  XZ,
  ZIP,
  ZSTD,
} from "../kernel/protocol.ts";

export interface FileType {
  name: string;
  /** Prints the content, given a file's name or, for tar, the file as its input; or "". */
  unpacker: string;
}

function format(name: string, unpacker: string): FileType {
  return { name, unpacker };
}

/** `code` is past LOOKS_BINARY. */
export function fileType(code: number): FileType {
  // On macOS, zcat adds ".Z" to a name.
  if (code === GZIP) return format("gzip", "gzip -dc");
  if (code === COMPRESS) return format("compress (.Z)", "gzip -dc");
  if (code === ZSTD) return format("zstd", "zstdcat");
  if (code === XZ) return format("xz", "xzcat");
  if (code === LZMA) return format("lzma", "xzcat");
  if (code === BZIP2) return format("bzip2", "bzcat");
  if (code === LZ4) return format("lz4", "lz4cat");
  // Without -spd, it takes a name for a pattern.
  if (code === SEVEN_ZIP) return format("7z", "7z x -so -spd");
  if (code === ZIP) return format("zip", "unzip -p");
  if (code === PDF) return format("a PDF", "");
  if (code === OLD_OFFICE) return format("an Office file (as .xls and .doc are)", "");
  if (code === RTF) return format("RTF", "");
  if (code === SQLITE) return format("an SQLite database", "");
  if (code === PARQUET) return format("a Parquet table", "");
  if (code === ARROW) return format("an Arrow table", "");
  return code === BAM ? format("BAM", "") : format("a tar archive", "tar -xOf -");
}

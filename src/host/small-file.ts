import type { Files } from "./host.ts";

export interface SmallFile {
  bytes: string;
  /** The errno that kept it from being read whole, or zero. */
  error: number;
}

export function readSmallFile(files: Files, path: string): SmallFile {
  const fd = files.open(path);
  if (fd < 0) return { bytes: "", error: -fd };
  const buffer = Buffer.alloc(2000);
  const pieces: string[] = [];
  let length = files.read(fd, buffer);
  for (; length > 0; length = files.read(fd, buffer))
    pieces.push(buffer.toString("latin1", 0, length));
  files.close(fd);
  return { bytes: pieces.join(""), error: length < 0 ? -length : 0 };
}

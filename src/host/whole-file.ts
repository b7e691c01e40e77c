import { STREAM } from "../kernel/protocol/position.ts";
import { enlarged } from "./buffers.ts";
import type { Files } from "./host.ts";

export interface WholeFile {
  bytes: Buffer;
  /** The errno that kept it from being read whole, or zero. */
  error: number;
}

export function readWholeFile(files: Files, path: string): WholeFile {
  const fd = files.open(path);
  let bytes = Buffer.alloc(2000);
  let used = 0;
  let length = fd < 0 ? fd : files.read(fd, bytes, STREAM);
  for (; length > 0; length = files.read(fd, bytes.subarray(used), STREAM)) {
    used += length;
    if (used === bytes.length) bytes = enlarged(bytes, used);
  }
  if (fd >= 0) files.close(fd);
  return { bytes: bytes.subarray(0, used), error: length < 0 ? -length : 0 };
}

/** "" if it cannot be read. */
export function readText(files: Files, path: string): string {
  return readWholeFile(files, path).bytes.toString("latin1");
}

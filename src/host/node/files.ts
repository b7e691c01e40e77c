import { fstatSync, opendirSync, type Stats, statSync, writeSync } from "node:fs";
import { EPIPE } from "../errors.ts";
import { type FileInfo, type Files, type Listing, STDOUT, UNKNOWN } from "../host.ts";
import { skip } from "./seek.ts";
import { close, errnoOf, nodePath, open, patiently, read } from "./system.ts";
import { isInBackground, isTerminal } from "./terminal.ts";

function infoFrom(stat: () => Stats | undefined): FileInfo {
  try {
    const stats = stat();
    if (stats?.isFile()) return { kind: "file", size: stats.size };
    if (stats !== undefined) return { kind: stats.isDirectory() ? "directory" : "other", size: 0 };
  } catch {
    // Unknown, as below.
  }
  return UNKNOWN;
}

function list(path: string): Listing {
  const listing: Listing = { error: 0, directories: [], others: [] };
  try {
    // Node accepts "buffer" here, though its types do not say so.
    const options = { encoding: "buffer" as BufferEncoding, bufferSize: 256 };
    const directory = opendirSync(Buffer.from(path, "latin1"), options);
    try {
      for (let entry = directory.readSync(); entry !== null; entry = directory.readSync()) {
        const name = (entry.name as unknown as Buffer).toString("latin1");
        (entry.isDirectory() ? listing.directories : listing.others).push(name);
      }
    } finally {
      directory.closeSync();
    }
  } catch (error) {
    listing.error = errnoOf(error);
  }
  return listing;
}

function write(fd: number, bytes: string): number {
  const buffer = Buffer.from(bytes, "latin1");
  // A Windows console would read raw bytes in its legacy code page.
  if (process.platform === "win32" && /[^\n -~]/.test(bytes) && isTerminal(fd)) {
    (fd === STDOUT ? process.stdout : process.stderr).write(buffer);
    return 0;
  }
  for (let at = 0; at < buffer.length; ) {
    const written = patiently(() => writeSync(fd, buffer, at));
    if (written <= 0) return written < 0 ? written : -EPIPE;
    at += written;
  }
  return 0;
}

export const nodeFiles: Files = {
  stat: (path) => infoFrom(() => statSync(nodePath(path), { throwIfNoEntry: false })),
  statOpen: (fd) => infoFrom(() => fstatSync(fd)),
  open,
  close,
  read: (fd, buffer) => read(fd, buffer, buffer.length, null),
  skip,
  list,
  write,
  isTerminal,
  isInBackground,
};

import { type Dirent, lstatSync, opendirSync, realpathSync, statSync, writeSync } from "node:fs";
import { enlarged } from "../buffers.ts";
import { ENOENT, EPIPE } from "../errors.ts";
import {
  ENTRY_DIRECTORY,
  ENTRY_FILE,
  ENTRY_OTHER,
  type Files,
  type Listing,
  STDOUT,
  UNKNOWN,
} from "../host.ts";
import { closeBesideWorkers } from "./jobs/workers.ts";
import { isNodesOwn } from "./own-descriptors.ts";
import { seek } from "./seek.ts";
import { errnoOf, nodePath, open, patiently, read, statOpen, statPath } from "./system.ts";
import { openTemporary, temporaryDirectory } from "./temporary.ts";
import { isInBackground, isTerminal } from "./terminal.ts";

/** libuv calls every reparse point a link, though OneDrive's folders, for one, are plain directories. */
function isDisguisedDirectory(parent: string, name: string): boolean {
  try {
    const stats = lstatSync(nodePath(`${parent}/${name}`), { bigint: true });
    // Another volume is mounted there by a junction.
    return stats.isDirectory() && stats.dev === statSync(nodePath(parent), { bigint: true }).dev;
  } catch {
    return false;
  }
}

function kindOf(entry: Dirent, parent: string, name: string): number {
  if (entry.isFile()) return ENTRY_FILE;
  const mayBeDisguised = process.platform === "win32" && entry.isSymbolicLink();
  const isDirectory = mayBeDisguised ? isDisguisedDirectory(parent, name) : entry.isDirectory();
  return isDirectory ? ENTRY_DIRECTORY : ENTRY_OTHER;
}

function list(path: string): Listing {
  let bytes = Buffer.allocUnsafe(2000);
  let used = 0;
  let count = 0;
  let error = 0;
  try {
    // Node accepts "buffer" here, though its types do not say so.
    const options = { encoding: "buffer" as BufferEncoding, bufferSize: 256 };
    const directory = opendirSync(Buffer.from(path, "latin1"), options);
    try {
      for (let entry = directory.readSync(); entry !== null; entry = directory.readSync()) {
        const name = (entry.name as unknown as Buffer).toString("latin1");
        if (used + name.length + 2 > bytes.length) bytes = enlarged(bytes, used);
        bytes[used] = kindOf(entry, path, name);
        used += 1 + bytes.write(`${name}\0`, used + 1, "latin1");
        count++;
      }
    } finally {
      directory.closeSync();
    }
  } catch (failure) {
    error = errnoOf(failure);
  }
  return { error, count, bytes: bytes.subarray(0, used) };
}

function realPath(path: string): string {
  try {
    const real = realpathSync.native(nodePath(path), "buffer").toString("latin1");
    return process.platform === "win32" ? real.replaceAll("\\", "/") : real;
  } catch {
    return "";
  }
}

function write(fd: number, bytes: string): number {
  const buffer = Buffer.from(bytes, "latin1");
  // A Windows console would read raw bytes in its legacy code page.
  if (process.platform === "win32" && /[^\n -~]/.test(bytes) && isTerminal(fd)) {
    (fd === STDOUT ? process.stdout : process.stderr).write(buffer);
    return 0;
  }
  return writeBuffer(fd, buffer);
}

function writeBuffer(fd: number, buffer: Buffer): number {
  for (let at = 0; at < buffer.length; ) {
    const written = patiently(() => writeSync(fd, buffer, at));
    if (written <= 0) return written < 0 ? written : -EPIPE;
    at += written;
  }
  return 0;
}

export const nodeFiles: Files = {
  stat: (path) => (isNodesOwn(path) ? UNKNOWN : statPath(path)),
  statOpen,
  open: (path) => (isNodesOwn(path) ? -ENOENT : open(path)),
  close: closeBesideWorkers,
  read: (fd, buffer, position) => read(fd, buffer, 0, buffer.length, position),
  seek,
  list,
  realPath,
  write,
  writeBuffer,
  temporaryDirectory: () => temporaryDirectory(),
  openTemporary: () => openTemporary(),
  isTerminal,
  isInBackground,
};

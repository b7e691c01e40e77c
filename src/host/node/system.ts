// Node's file calls, with errno values in place of exceptions.

import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { STREAM } from "../../kernel/protocol/position.ts";
import { EAGAIN, EINTR, errnoFor } from "../errors.ts";
import { type FileInfo, UNKNOWN } from "../host.ts";
import { isTerminal } from "./terminal.ts";

const LONGEST_NAP_MS = 20;
const FIFO = 0x1000;

/** A Windows pipe passes on an empty write, which Node gives as it does the end. Only the end lasts. */
const MOST_EMPTY_WRITES = 100;

/** To Node, Ctrl-C at a Windows console reads as Ctrl-Z does. Windows then ends the process, from another thread. */
const CTRL_C_MS = 300;

export function errnoOf(error: unknown): number {
  const { code, errno } = error as NodeJS.ErrnoException;
  if (process.platform === "linux" && errno !== undefined) return -errno;
  // libuv has no name for some, such as EDEADLK.
  if (process.platform !== "win32" && errno !== undefined && !/^E[A-Z\d]+$/.test(code ?? "")) {
    const names = (require("node:os") as typeof import("node:os")).constants.errno;
    const named = Object.entries(names).find(([, value]) => value === -errno);
    if (named !== undefined) return errnoFor(named[0]);
  }
  // libuv's name for ERROR_ACCESS_DENIED.
  return errnoFor(process.platform === "win32" && code === "EPERM" ? "EACCES" : (code ?? ""));
}

export function nodePath(path: string): string | Buffer {
  return /[\x80-\xff]/.test(path) ? Buffer.from(path, "latin1") : path;
}

function nap(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Node cannot poll a descriptor synchronously, so a non-blocking one is retried after naps. */
export function patiently(call: () => number): number {
  for (let delay = 0.05; ; delay = Math.min(delay * 2, LONGEST_NAP_MS)) {
    try {
      return call();
    } catch (error) {
      // How a pipe ends on Windows.
      if (process.platform === "win32" && (error as NodeJS.ErrnoException).code === "EOF") return 0;
      const errno = errnoOf(error);
      if (errno !== EAGAIN && errno !== EINTR) return -errno;
      nap(delay);
    }
  }
}

export function open(path: string): number {
  return patiently(() => openSync(nodePath(path), "r"));
}

export function close(fd: number): number {
  try {
    closeSync(fd);
    return 0;
  } catch (error) {
    return -errnoOf(error);
  }
}

function isPipe(fd: number): boolean {
  return patiently(() => fstatSync(fd).mode & constants.S_IFMT) === FIFO;
}

/** From the descriptor's own offset if `position` is STREAM. */
export function read(
  fd: number,
  into: Uint8Array,
  offset: number,
  length: number,
  position: number,
): number {
  const from = position === STREAM ? null : position;
  const once = (): number => patiently(() => readSync(fd, into, offset, length, from));
  let got = once();
  if (got === 0 && process.platform === "win32" && isPipe(fd)) {
    for (let tries = 0; got === 0 && tries < MOST_EMPTY_WRITES; tries++) got = once();
  }
  if (got === 0 && process.platform === "win32" && isTerminal(fd)) nap(CTRL_C_MS);
  return got;
}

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

export function statPath(path: string): FileInfo {
  return infoFrom(() => statSync(nodePath(path), { throwIfNoEntry: false }));
}

export function statOpen(fd: number): FileInfo {
  return infoFrom(() => fstatSync(fd));
}

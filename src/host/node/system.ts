// Node's file calls, with errno values in place of exceptions.

import { closeSync, openSync, readSync } from "node:fs";
import { EAGAIN, EINTR, errnoFor } from "../errors.ts";

const LONGEST_NAP_MS = 20;

export function errnoOf(error: unknown): number {
  const { code, errno } = error as NodeJS.ErrnoException;
  return process.platform === "linux" && errno !== undefined ? -errno : errnoFor(code ?? "");
}

export function nodePath(path: string): string | Buffer {
  return /[\x80-\xff]/.test(path) ? Buffer.from(path, "latin1") : path;
}

/** Node cannot poll a descriptor synchronously, so a non-blocking one is retried after naps. */
export function patiently(call: () => number): number {
  for (let nap = 0.05; ; nap = Math.min(nap * 2, LONGEST_NAP_MS)) {
    try {
      return call();
    } catch (error) {
      // How a pipe ends on Windows.
      if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
      const errno = errnoOf(error);
      if (errno !== EAGAIN && errno !== EINTR) return -errno;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, nap);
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

/** From the descriptor's own offset if `position` is null. */
export function read(
  fd: number,
  into: Uint8Array,
  length: number,
  position: number | null,
): number {
  return patiently(() => readSync(fd, into, 0, length, position));
}

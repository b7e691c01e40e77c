// The temporary file that a large zip is copied to.

import { constants, openSync, unlinkSync } from "node:fs";
import { toBytes } from "./runtime/arguments.ts";
import { patiently } from "./system.ts";

// Node has no names for these. The first is from Linux's fcntl.h, where it goes with O_DIRECTORY. The second is libuv's
// UV_FS_O_TEMPORARY, with which Windows deletes the file as it is closed, however the process ends.
const O_TMPFILE = 0o20000000;
const O_TEMPORARY = 0x40;

const ONLY_THE_USER = 0o600;

function directory(): string {
  if (process.platform !== "win32") return process.env.TMPDIR || "/tmp";
  return (require("node:os") as typeof import("node:os")).tmpdir();
}

export function temporaryDirectory(): string {
  return toBytes(directory());
}

/** Linux can make a file that never has a name, though not on every file system. Elsewhere the name is removed at once. */
export function openTemporary(): number {
  const { O_RDWR, O_EXCL, O_CREAT, O_DIRECTORY } = constants;
  const open = (path: string, flags: number): number =>
    openSync(path, O_RDWR | O_EXCL | flags, ONLY_THE_USER);
  const unnamed =
    process.platform === "linux" ? patiently(() => open(directory(), O_TMPFILE | O_DIRECTORY)) : -1;
  if (unnamed >= 0) return unnamed;
  const path = `${directory()}/count-${crypto.randomUUID()}`;
  return patiently(() => {
    if (process.platform === "win32") return open(path, O_CREAT | O_TEMPORARY);
    const fd = open(path, O_CREAT);
    unlinkSync(path);
    return fd;
  });
}

// Names such as /dev/fd/3, which stand for one of a process's open descriptors.

import type { Host } from "../host/host.ts";
import { wholeNumber } from "../text/ascii.ts";

/** By its usual spellings. Such a name means nothing to another command, and may share its offset. */
export function isDescriptor(name: string): boolean {
  return name === "/dev/stdin" || name.startsWith("/dev/fd/") || name.startsWith("/proc/self/fd/");
}

/** Knows a descriptor's number however its directory is spelt: `//dev/./fd/3`, or just `3` in /dev/fd. */
export class DescriptorNames {
  private readonly host: Host;
  /** The last directory that had to be resolved, and whether it is a table of descriptors. */
  private directory = "";
  private isTable = false;

  constructor(host: Host) {
    this.host = host;
  }

  includes(path: string): boolean {
    if (wholeNumber(path.slice(-1)) < 0) return false;
    const start = path.lastIndexOf("/") + 1;
    const directory = start === 0 ? "./" : path.slice(0, start);
    const mayBeTable = directory.includes("fd/") || directory.endsWith("./");
    if (!mayBeTable || wholeNumber(path.slice(start)) < 0) return false;
    if (directory !== this.directory) {
      const real = this.host.files.realPath(directory);
      this.directory = directory;
      this.isTable = real === "/dev/fd" || (real.startsWith("/proc/") && real.endsWith("/fd"));
    }
    return this.isTable;
  }
}

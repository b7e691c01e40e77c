// Names such as /dev/fd/3, which stand for one of a process's open descriptors.

import type { Host } from "../host/host.ts";

function isNumber(name: string): boolean {
  for (let at = name.length - 1; at >= 0; at--) {
    if (!"0123456789".includes(name.charAt(at))) return false;
  }
  return name !== "";
}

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
    if (!isNumber(path.slice(-1))) return false;
    const start = path.lastIndexOf("/") + 1;
    const directory = start === 0 ? "./" : path.slice(0, start);
    const mayBeTable = directory.includes("fd/") || directory.endsWith("./");
    if (!mayBeTable || !isNumber(path.slice(start))) return false;
    if (directory !== this.directory) {
      const real = this.host.files.realPath(directory);
      this.directory = directory;
      this.isTable = real === "/dev/fd" || (real.startsWith("/proc/") && real.endsWith("/fd"));
    }
    return this.isTable;
  }
}

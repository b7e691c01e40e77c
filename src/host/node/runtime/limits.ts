// The limits that the process is under. Only Linux tells them to Node.

import { readFileSync } from "node:fs";

/** `name` is as in /proc/self/limits. It throws if that cannot be read. */
export function limitOn(name: string): number {
  const limits = readFileSync("/proc/self/limits", "latin1");
  return Number(new RegExp(`^Max ${name} +(\\d+)`, "m").exec(limits)?.[1] ?? Infinity);
}

export function memoryLimit(): number {
  try {
    return Math.min(limitOn("address space"), limitOn("data size"));
  } catch {
    return Infinity;
  }
}

// How much work there is, in bytes, and how many threads it is worth.

import { usableCores } from "../host/cores.ts";
import type { Host } from "../host/host.ts";

/** With -j the user has asked for threads, so far less work justifies one. */
const WORTHWHILE_WHEN_ASKED = 1024 * 1024;

/** A file's size, plus what opening it costs, in bytes that could have been counted meanwhile. */
export function workFor(size: number): number {
  return size + 16 * 1024;
}

/** `asked` is the value of -j, or zero to go by the number of cores. */
export function threadsDeserved(host: Host, asked: number, work: number): number {
  const { threads } = host;
  const deserved = Math.floor(work / (asked > 0 ? WORTHWHILE_WHEN_ASKED : threads.worthwhileBytes));
  if (deserved < 2) return 1;
  return Math.min(deserved, asked > 0 ? asked : usableCores(host), threads.limit);
}

import { withinCpuQuota } from "./cpu-quota.ts";
import type { Host } from "./host.ts";
import { readText } from "./whole-file.ts";

let known = 0;

/** The first call costs several system calls, so ask only when threads are about to start. */
export function usableCores(host: Host): number {
  if (known > 0) return known;
  known = host.threads.cores();
  if (known > 1 && host.platform === "linux") {
    known = withinCpuQuota((path) => readText(host.files, path), known);
  }
  return known;
}

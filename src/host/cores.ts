import { withinCpuQuota } from "./cpu-quota.ts";
import type { Host } from "./host.ts";
import { readSmallFile } from "./small-file.ts";

let known = 0;

/** The first call costs several system calls, so ask only when threads are about to start. */
export function usableCores(host: Host): number {
  if (known > 0) return known;
  known = host.threads.cores();
  if (known > 1 && host.platform === "linux") {
    known = withinCpuQuota((path) => readSmallFile(host.files, path).bytes, known);
  }
  return known;
}

import { withinCpuQuota } from "./cpu-quota.ts";
import type { Host } from "./host.ts";

let known = 0;

function startOf(host: Host, path: string): string {
  const fd = host.files.open(path);
  if (fd < 0) return "";
  const buffer = Buffer.alloc(4096);
  const length = host.files.read(fd, buffer);
  host.files.close(fd);
  return buffer.toString("latin1", 0, Math.max(length, 0));
}

/** The first call costs several system calls, so ask only when threads are about to start. */
export function usableCores(host: Host): number {
  if (known > 0) return known;
  known = host.threads.cores();
  if (known > 1 && host.platform === "linux") {
    known = withinCpuQuota((path) => startOf(host, path), known);
  }
  return known;
}

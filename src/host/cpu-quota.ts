// A container's share of the processors, which the affinity mask does not show.

import { wholeNumber } from "../text/ascii.ts";

/** A small file, or "" if it cannot be read. */
export type ReadText = (path: string) => string;

/** Rounded up; zero if this group sets none, which is written "max" or "-1". */
function quotaOf(read: ReadText, directory: string, isUnified: boolean): number {
  const setting = read(`${directory}/${isUnified ? "cpu.max" : "cpu.cfs_quota_us"}`).split(" ");
  const quota = wholeNumber((setting[0] ?? "").trim());
  if (quota <= 0) return 0;
  const period = isUnified ? (setting[1] ?? "") : read(`${directory}/cpu.cfs_period_us`);
  return Math.ceil(quota / Math.max(1, wholeNumber(period.trim())));
}

/**
 * `cores`, or the tightest quota of this process's Linux control group and those above it. Going up
 * also finds a container's own group, which is mounted as the root under a path that is the host's.
 */
export function withinCpuQuota(read: ReadText, cores: number): number {
  let group = "";
  let isUnified = true;
  for (const line of read("/proc/self/cgroup").split("\n")) {
    const start = line.indexOf(":") + 1;
    const end = line.indexOf(":", start);
    const hasCpu = `,${line.slice(start, end)},`.includes(",cpu,");
    if (hasCpu || (isUnified && end === start)) group = line.slice(end + 1);
    if (hasCpu) isUnified = false;
  }
  if (!group.startsWith("/")) return cores;
  const mount = isUnified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
  let allowed = cores;
  for (let end = group === "/" ? 0 : group.length; end >= 0; ) {
    const quota = quotaOf(read, mount + group.slice(0, end), isUnified);
    if (quota > 0) allowed = Math.min(allowed, quota);
    end = group.slice(0, end).lastIndexOf("/");
  }
  return allowed;
}

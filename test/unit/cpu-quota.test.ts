// The files are as Linux's cgroup-v2.rst and sched-bwc.rst describe them.

import { expect, test } from "vitest";
import { withinCpuQuota } from "../../src/host/cpu-quota.ts";

const V1 = "4:cpuset:/other\n2:cpu,cpuacct:/docker/abc\n0::/unused\n";

test.each([
  ["no control groups", "", {}, 64],
  ["no quota", "0::/\n", { "cpu.max": "max 100000\n" }, 64],
  ["a container with its own namespace", "0::/\n", { "cpu.max": "100000 100000\n" }, 1],
  ["a part of a processor", "0::/a:b\n", { "a:b/cpu.max": "150000 100000\n" }, 2],
  ["a tighter parent", "0::/a/b\n", { "a/b/cpu.max": "8000 1000", "a/cpu.max": "3000 1000" }, 3],
  ["more than there are", "0::/\n", { "cpu.max": "99000 1000\n" }, 64],
  ["version 1", V1, { "cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "50000\n" }, 4],
  ["version 1, no quota", V1, { "cpu/cpu.cfs_quota_us": "-1\n", "unused/cpu.max": "1 1" }, 64],
])("of 64 cores, with %s", (_name, groups, files, expected) => {
  const read = (path) =>
    path === "/proc/self/cgroup" ? groups : (files[path.replace("/sys/fs/cgroup/", "")] ?? "");
  expect(withinCpuQuota(read, 64)).toBe(expected);
});

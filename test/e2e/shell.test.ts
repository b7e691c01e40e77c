// The other tests trust shell() not to hand them the output of a script that went wrong.

import { expect, test } from "vitest";
import { shell, watch } from "../support/shell.ts";
import { meetsNeeds, RELEASED } from "../support/systems.ts";

test.skipIf(RELEASED).each([
  ["hangs", "exec sleep 9", { timeout: 100 }, "ETIMEDOUT"],
  ["is killed", "kill -KILL $$", {}, "SIGKILL"],
  ["lacks a tool", "no-such-tool | cat", {}, "command not found"],
  ["has a need that is not known", "true", { needs: ["Linus"] }, "does not know"],
])("a script that %s fails its test", (_name, script, options, message) => {
  expect(() => shell("native", script, options)).toThrow(message);
});

test.skipIf(RELEASED)("a crash fails its test, wherever the script sends its output", () => {
  const script = `mkfifo p; lc p > /dev/null 2>&1 & exec 3> p; kill -SEGV $!; wait; true`;
  expect(() => shell("sanitized", script)).toThrow("count crashed");
});

test.skipIf(RELEASED)("a watched script that ends before the event fails its test", async () => {
  await expect(watch("native", "lc short", {}, () => false)).rejects.toThrow("ended first");
});

test.runIf(process.platform === "linux")("a test is skipped only where its need is lacking", () => {
  const builds = ["native", "macos-on-linux", "native-win-x64"];
  const meeting = (need) => builds.filter((build) => meetsNeeds(build, [need]));
  expect(meeting("Unix")).toEqual(["native", "macos-on-linux"]);
  expect(meeting("paths past PATH_MAX")).toEqual(["native"]);
  expect(meeting("Debian's tools")).toEqual(builds);
});

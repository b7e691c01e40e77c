import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { knownErrors, reasonFor } from "../../src/host/errors.ts";

test.runIf(process.platform === "linux")("each error that Linux has is worded as by glibc", () => {
  const theirs = execFileSync("perl", ["-le", "print $! = $_ for 1..140"], {
    env: { LC_ALL: "C" },
  });
  const ours = Array.from({ length: 140 }, (_, index) => `${reasonFor(index + 1)}\n`);
  expect(ours.join("")).toBe(String(theirs).replaceAll("Unknown error", "System error"));
  expect(knownErrors()).toHaveLength(131);
});

// An entry of over 8 GiB is past both a tar's octal size and a zip's 32 bits.

import { expect, test } from "vitest";
import { AS_RELEASED, forEachBuild, shell } from "../support/shell.ts";

const SIZE = 2 ** 33 + 5;

forEachBuild((build) => {
  test.each([
    ["a GNU tar", "tar c --format=gnu huge short | lc -ac"],
    ["a pax tar", "tar c --format=pax huge short | lc -ac"],
    [
      "a zip",
      "bsdtar -c --format=zip --options=compression-level=1 -f z.zip huge short; lc -ac z.zip",
    ],
  ])("%s can hold an entry of over 8 GiB", { timeout: 600_000 }, (_name, script) => {
    const options = { needs: ["Linux", "no emulation"], timeout: 600_000 };
    expect(shell(build, `truncate -s ${SIZE} huge; ${script}`, options)).toEqual({
      stdout: `${SIZE + 15}\n`,
      stderr: "",
      status: 0,
    });
  });
}, AS_RELEASED);

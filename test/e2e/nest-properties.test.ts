// Holds -A to Python's readers, on random archives inside archives.

import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { runs, SEED } from "../support/arbitraries.ts";
import { forEachBuild, madeOnce, shell } from "../support/shell.ts";
import { kindOf } from "../support/systems.ts";

const { numRuns } = runs(24);
const inputs = madeOnce(`python3 ${resolve("test/support/nests.py")} ${SEED} ${numRuns}`);

function rowsByPython(name) {
  const path = join(inputs(), `${name}.rows`);
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

forEachBuild((build) => {
  const count = (command) => {
    const { stdout, ...rest } = shell(build, command, { inputs, needs: ["Debian's tools"] });
    return { stdout: stdout.replace(/^ *(\d+) +/gm, "$1 "), ...rest };
  };
  const COUNT = "count -qAlc --total=never";
  const all = Array.from({ length: numRuns }, (_, number) => `${number}`);
  // The pkg build is slow to start, so it gets few nests on their own.
  const some = kindOf(build) === "native" ? all : all.slice(0, 5);

  test.each([1, 2, 7])("whole nests have Python's rows at -j%i", (threads) => {
    const stdout = all.map(rowsByPython).join("");
    expect(stdout).toMatch(/^\d+ \d+ (\d+[.\w]*\/){4}/m);
    expect(count(`${COUNT} -j${threads} ${all.join(" ")}`)).toEqual({
      stdout,
      stderr: "",
      status: 0,
    });
  });

  test("a nest from a pipe has the rows of its file", () => {
    const stdout = some
      .map(rowsByPython)
      .join("")
      .replace(/ \d+\//g, " -/");
    const script = `for n in ${some.join(" ")}; do cat $n | ${COUNT}; done`;
    expect(count(script)).toEqual({ stdout, stderr: "", status: 0 });
  });

  test("damaged nests have the same rows, messages and status on any threads", () => {
    const names = all.map((name) => `${name}.bad`).join(" ");
    const alone = count(`${COUNT} -j1 ${names}`);
    expect(alone.status).toBe(1);
    for (const threads of [2, 7]) expect(count(`${COUNT} -j${threads} ${names}`)).toEqual(alone);
  });

  test("a damaged nest is an error, or has the rows that Python finds, or those that it had", () => {
    for (const name of some) {
      const { stdout, stderr, status } = count(`count --strict -Alc --total=never ${name}.bad`);
      const before = rowsByPython(name).replaceAll(` ${name}/`, ` ${name}.bad/`);
      if (status === 0) expect([rowsByPython(`${name}.bad`), before]).toContain(stdout);
      else expect(stderr).toContain(`${name}.bad`);
    }
  });
});

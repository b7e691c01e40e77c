// The startup harness: times process start to exit against the system wc, and holds each
// executable to a budget or a baseline. docs/benchmarks.md is its manual.

import { describeMachine, inTemporaryDirectory, publish, runCommand, writeReport } from "./cli.ts";
import { emptyProgram } from "./floors.ts";
import { requireHyperfine } from "./hyperfine.ts";
import { printedCounts } from "./probe.ts";
import { plansFor } from "./startup-plan.ts";
import { complaints, FLOOR, table } from "./startup-report.ts";
import { measure } from "./startup-rounds.ts";
import { EMPTY_FILE, HELP, readSetup, type Setup, writeInputs } from "./startup-setup.ts";

function disagreements({ wc, subjects }: Setup, files: string[], cwd: string): string[] {
  const expected = printedCounts([wc, ...files], cwd).join(", ");
  return subjects.flatMap(({ name, path }) => {
    const actual = printedCounts([path, ...files], cwd).join(", ");
    return actual === expected ? [] : [`${name} counts '${actual}' where wc counts '${expected}'`];
  });
}

function failWith(lines: string[]): number {
  for (const line of lines) console.error(`startup: ${line}`);
  return lines.length === 0 ? 0 : 1;
}

runCommand("startup", () => {
  const setup = readSetup();
  if (setup === undefined) {
    console.log(HELP);
    return 0;
  }
  requireHyperfine();
  return inTemporaryDirectory((directory) => {
    const inputs = writeInputs(directory, setup.corpus);
    const wrong = inputs.flatMap(([input, files]) =>
      disagreements(setup, files, directory).map((line) => `${input}: ${line}`),
    );
    if (wrong.length > 0) return failWith(wrong);
    // An old release may count otherwise, but it must run.
    if (setup.baseline !== undefined) printedCounts([setup.baseline, EMPTY_FILE], directory);

    const floor = emptyProgram(directory);
    const all = measure(setup, plansFor(setup, floor, inputs), directory);
    const failures = complaints(all);
    const machine = describeMachine();
    const markdown = `### Startup\n\n${machine}\n\n${table(all)}`;
    const report = {
      machine,
      isWithinBudget: failures.length === 0,
      results: all.filter(({ command }) => command !== FLOOR),
      floor: all.filter(({ command }) => command === FLOOR),
    };
    writeReport(setup.out, "startup.md", markdown);
    writeReport(setup.out, "startup.json", JSON.stringify(report, null, 2));
    publish(markdown);
    return setup.isReportOnly ? 0 : failWith(failures);
  });
});

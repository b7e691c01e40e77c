// make bench: time and peak memory of both builds and their peers, on large inputs.

import { parseArgs } from "node:util";
import { drawChart } from "./chart.ts";
import {
  BenchError,
  describeMachine,
  inTemporaryDirectory,
  markdownTable,
  positive,
  publish,
  runCommand,
  writeReport,
} from "./cli.ts";
import { type Contender, findContenders } from "./contenders.ts";
import { requireHyperfine, timeCommands } from "./hyperfine.ts";
import { probe } from "./probe.ts";
import { summarize } from "./statistics.ts";
import { type Workload, type Written, workloads } from "./workloads.ts";

interface Measurement {
  name: string;
  medianMs: number;
  peakMB: number;
  /** Its counts are those of the native build. */
  agrees: boolean;
}

interface Cell {
  workload: string;
  flag: string;
  bytes: number;
  measurements: Measurement[];
}

const CHARTED = [
  "english:",
  "english:-l",
  "english:-L",
  "french:",
  "chinese:",
  "small-files:",
  "pipe:",
];

function measure(
  contenders: Contender[],
  workload: Workload,
  flag: string,
  written: Written,
  directory: string,
  rounds: number,
): Cell {
  const entrants = contenders.flatMap(({ name, argv, isCounter }) => {
    const command = argv(workload, flag, written.files);
    const probed = command && probe(command, directory);
    if (command && !probed && (name === "native" || name === "pkg"))
      throw new BenchError(`${name} failed on ${workload.name}`);
    return command && probed ? [{ name, command, isCounter, ...probed }] : [];
  });
  // The probe was the warm-up.
  const schedule = { rounds, warmup: 0, minRuns: 1, maxRuns: 7 };
  const times = timeCommands(
    entrants.map(({ command }) => command),
    directory,
    schedule,
  );
  const measurements = entrants.map(({ name, isCounter, counts, peakMB }, index) => ({
    name,
    medianMs: summarize(times[index] ?? []).median,
    peakMB,
    agrees: !isCounter || counts === entrants[0]?.counts,
  }));
  return { workload: workload.name, flag, bytes: written.bytes, measurements };
}

function title({ workload, flag, bytes }: Cell): string {
  return `${workload} ${Math.round(bytes / 1e6)} MB ${flag}`.trim();
}

function gigabytesPerSecond(cell: Cell, { medianMs }: Measurement): number {
  return cell.bytes / medianMs / 1e6;
}

function tables(cells: Cell[], contenders: Contender[]): string {
  const find = (cell: Cell, name: string): Measurement | undefined =>
    cell.measurements.find((each) => each.name === name);
  const names = contenders
    .map(({ name }) => name)
    .filter((name) => cells.some((cell) => find(cell, name)));
  const timeRows = cells.map((cell) => {
    const [native, wc] = [find(cell, "native"), find(cell, "wc")];
    const speedUp = (ours?: Measurement): string =>
      wc && ours ? `${(wc.medianMs / ours.medianMs).toFixed(1)}×` : "";
    const times = names
      .map((name) => find(cell, name))
      .map((each) => (each ? each.medianMs.toFixed(0) + (each.agrees ? "" : " ≠") : ""));
    const rate = native ? gigabytesPerSecond(cell, native).toFixed(1) : "";
    return [title(cell), ...times, rate, speedUp(native), speedUp(find(cell, "pkg"))];
  });
  const memoryRows = [...new Set(cells.map((cell) => cell.workload))].map((workload) => {
    const own = cells.filter((cell) => cell.workload === workload);
    const peak = (name: string): number =>
      Math.max(...own.map((cell) => find(cell, name)?.peakMB ?? 0));
    return [workload, ...names.map((name) => (peak(name) > 0 ? peak(name).toFixed(1) : ""))];
  });
  return [
    "Median milliseconds; ≠ marks counts that differ from the native build's.\n",
    markdownTable(["work", ...names, "native GB/s", "wc ÷ native", "wc ÷ pkg"], timeRows),
    "Peak resident memory in MB.\n",
    markdownTable(["work", ...names], memoryRows),
  ].join("\n");
}

function chart(cells: Cell[], machine: string): string {
  const charted = cells.filter((cell) => CHARTED.includes(`${cell.workload}:${cell.flag}`));
  const groups = (charted.length > 0 ? charted : cells).map((cell) => ({
    title: title(cell),
    bars: cell.measurements
      .filter((each) => each.agrees)
      .map((each) => ({
        name: each.name,
        gigabytesPerSecond: gigabytesPerSecond(cell, each),
      })),
  }));
  return drawChart(groups, machine);
}

runCommand("bench", () => {
  const { values } = parseArgs({
    options: {
      peer: { type: "string", multiple: true, default: [] },
      corpus: { type: "string" },
      only: { type: "string", multiple: true },
      skip: { type: "string", multiple: true, default: [] },
      scale: { type: "string", default: "1" },
      rounds: { type: "string", default: "3" },
      out: { type: "string", default: "dist/bench" },
    },
  });
  requireHyperfine();
  const rounds = positive("rounds", values.rounds);
  const contenders = findContenders(values.peer).filter(({ name }) => !values.skip.includes(name));
  const all = workloads(values.corpus, positive("scale", values.scale));
  const unknown = values.only?.find((name) => !all.some((workload) => workload.name === name));
  if (unknown !== undefined) {
    throw new BenchError(
      `there is no workload '${unknown}'; choose from ${all.map(({ name }) => name).join(", ")}`,
    );
  }

  const cells = all
    .filter(({ name }) => values.only?.includes(name) ?? true)
    .flatMap((workload) => {
      console.error(`bench: ${workload.name}`);
      return inTemporaryDirectory((directory) => {
        const written = workload.write(directory);
        return workload.flags.map((flag) =>
          measure(contenders, workload, flag, written, directory, rounds),
        );
      });
    });

  const machine = describeMachine();
  const markdown = `### Throughput\n\n${machine}\n\n${tables(cells, contenders)}`;
  writeReport(values.out, "throughput.md", markdown);
  writeReport(values.out, "throughput.json", JSON.stringify({ machine, cells }, null, 2));
  writeReport(values.out, "throughput.svg", chart(cells, machine));
  publish(markdown);
  const isSplit = cells.some((cell) =>
    cell.measurements.some(({ name, agrees }) => name === "pkg" && !agrees),
  );
  if (isSplit) console.error("bench: the two builds disagree");
  return isSplit ? 1 : 0;
});

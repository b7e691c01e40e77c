// make bench: time and peak memory of both builds and their peers, on large inputs.

import { parseArgs } from "node:util";
import {
  BenchError,
  commandPath,
  describeMachine,
  inTemporaryDirectory,
  positive,
  publish,
  runCommand,
  writeReport,
} from "./cli.ts";
import { coldTwins, evictor } from "./cold.ts";
import { type Contender, findContenders, rivalsOf } from "./contenders.ts";
import { requireHyperfine, type Schedule, timeCommands } from "./hyperfine.ts";
import { probe } from "./probe.ts";
import { modelScaling, SCALING, scalingTable } from "./scaling.ts";
import { summarize } from "./statistics.ts";
import { tasks } from "./tasks.ts";
import { type Cell, chart, counterTables, taskTable } from "./throughput-report.ts";
import { type Workload, type Written, workloads } from "./workloads.ts";

function measure(
  contenders: Contender[],
  workload: Workload,
  flag: string,
  written: Written,
  directory: string,
  schedule: Schedule,
): Cell {
  const entrants = [...contenders, ...rivalsOf(workload)].flatMap(({ name, argv, isCounter }) => {
    const command = argv(workload, flag, written.files);
    const probed = command && probe(command, directory);
    if (command && !probed && (name === "native" || name === "pkg"))
      throw new BenchError(`${name} failed on ${workload.name}`);
    return command && probed ? [{ name, command, isCounter, ...probed }] : [];
  });
  const times = timeCommands(
    entrants.map(({ command }) => command),
    directory,
    schedule,
  );
  const measurements = entrants.map(({ name, isCounter, counts, peakMB }, index) => ({
    name,
    medianMs: summarize(times[index]?.times ?? []).median,
    processorMs: summarize(times[index]?.processorTimes ?? []).median,
    peakMB,
    agrees: !isCounter || counts === entrants[0]?.counts,
  }));
  return { workload: workload.name, flag, bytes: written.bytes, measurements };
}

function benchmark(tools: string): number {
  const { values } = parseArgs({
    options: {
      peer: { type: "string", multiple: true, default: [] },
      corpus: { type: "string" },
      repository: { type: "string" },
      only: { type: "string", multiple: true },
      skip: { type: "string", multiple: true, default: [] },
      scale: { type: "string", default: "1" },
      rounds: { type: "string", default: "3" },
      runs: { type: "string", default: "7" },
      wc: { type: "string", default: "wc" },
      out: { type: "string", default: "dist/bench" },
    },
  });
  requireHyperfine();
  const rounds = positive("rounds", values.rounds);
  // Finding each command's counts and memory is the warm-up.
  const schedule = {
    rounds,
    warmup: 0,
    minRuns: 1,
    maxRuns: Math.ceil(positive("runs", values.runs)),
  };
  const contenders = findContenders(values.peer, commandPath(values.wc), tools).filter(
    ({ name }) => !values.skip.includes(name),
  );
  const scale = positive("scale", values.scale);
  const warm = [
    ...workloads(values.corpus, scale),
    ...tasks(values.corpus, values.repository, scale),
  ];
  const all = [...warm, ...coldTwins(warm)];
  const unknown = values.only?.find(
    (name) => name !== SCALING && !all.some((workload) => workload.name === name),
  );
  if (unknown !== undefined) {
    throw new BenchError(
      `there is no workload '${unknown}'; choose from ${all.map(({ name }) => name).join(", ")}, ${SCALING}`,
    );
  }

  const cells = all
    .filter(({ name, isOptional }) => values.only?.includes(name) ?? !isOptional)
    .flatMap((workload) => {
      console.error(`bench: ${workload.name}`);
      return inTemporaryDirectory((directory) => {
        const written = workload.write(directory);
        const own = workload.isCold
          ? { ...schedule, prepare: evictor(tools, directory) }
          : schedule;
        return workload.flags.map((flag) =>
          measure(contenders, workload, flag, written, directory, own),
        );
      });
    });

  const scaling =
    (values.only?.includes(SCALING) ?? true) ? modelScaling(values.corpus, scale, rounds) : [];
  const isTask = (cell: Cell): boolean =>
    all.some(({ name, rivals }) => name === cell.workload && rivals);
  const plain = cells.filter((cell) => !isTask(cell));
  const machine = describeMachine();
  const markdown = `### Throughput\n\n${machine}\n\n${counterTables(plain, contenders)}${taskTable(cells.filter(isTask))}${scalingTable(scaling)}`;
  writeReport(values.out, "throughput.md", markdown);
  writeReport(values.out, "throughput.json", JSON.stringify({ machine, cells, scaling }, null, 2));
  writeReport(values.out, "throughput.svg", chart(cells, machine));
  publish(markdown);
  const isSplit = cells.some((cell) =>
    cell.measurements.some(({ name, agrees }) => name === "pkg" && !agrees),
  );
  if (isSplit) console.error("bench: the two builds disagree");
  return isSplit ? 1 : 0;
}

runCommand("bench", () => inTemporaryDirectory(benchmark));

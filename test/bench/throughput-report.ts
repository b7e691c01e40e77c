import { drawChart } from "./chart.ts";
import { markdownTable } from "./cli.ts";
import type { Contender } from "./contenders.ts";

export interface Measurement {
  name: string;
  medianMs: number;
  processorMs: number;
  peakMB: number;
  /** Its counts are those of the native build. */
  agrees: boolean;
}

export interface Cell {
  workload: string;
  flag: string;
  bytes: number;
  measurements: Measurement[];
}

const CHARTED = ["english:", "english:-l", "english:-L", "french:", "chinese:", "pipe:"];

function find(cell: Cell, name: string): Measurement | undefined {
  return cell.measurements.find((each) => each.name === name);
}

function title({ workload, flag, bytes }: Cell): string {
  return `${workload} ${Math.round(bytes / 1e6)} MB ${flag}`.trim();
}

function gigabytesPerSecond(cell: Cell, { medianMs }: Measurement): number {
  return cell.bytes / medianMs / 1e6;
}

export function counterTables(cells: Cell[], contenders: Contender[]): string {
  if (cells.length === 0) return "";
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

export function chart(cells: Cell[], machine: string): string {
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

export function taskTable(cells: Cell[]): string {
  if (cells.length === 0) return "";
  const rows = cells.flatMap((cell) =>
    cell.measurements.map(({ name, medianMs, processorMs, peakMB }) => [
      title(cell),
      name.replaceAll("|", "\\|"),
      medianMs.toFixed(0),
      ((find(cell, "native")?.medianMs ?? Number.NaN) / medianMs).toFixed(2),
      processorMs.toFixed(0),
      ((find(cell, "native")?.processorMs ?? Number.NaN) / processorMs).toFixed(2),
      peakMB.toFixed(1),
    ]),
  );
  return `\n${markdownTable(["task", "command", "median ms", "native ÷ it", "processor ms", "native ÷ that", "peak MB"], rows)}`;
}

// Reads what hyperfine exports. Version 1 gives each command a list of `times`. Version 2 states a
// `schema_version`, and gives each command a list of `measurements`, whose numbers come with units.

import { BenchError } from "./cli.ts";

/** In milliseconds. */
export interface Timed {
  times: number[];
  /** The mean processor time of each round, the system's included. */
  processorTimes: number[];
}

interface Quantity {
  value?: unknown;
  unit?: unknown;
}

interface Result {
  times?: unknown[];
  user?: unknown;
  system?: unknown;
  measurements?: Record<string, Quantity | undefined>[];
}

/** NaN for anything but a time. */
function milliseconds(seconds: unknown): number {
  return typeof seconds === "number" && seconds >= 0 ? 1000 * seconds : Number.NaN;
}

function fromVersion1({ times = [], user, system }: Result): Timed {
  return {
    times: times.map(milliseconds),
    processorTimes: [milliseconds(user) + milliseconds(system)],
  };
}

function fromVersion2({ measurements = [] }: Result): Timed {
  const all = (metric: string): number[] =>
    measurements.map(({ [metric]: quantity }) =>
      quantity?.unit === "second" ? milliseconds(quantity.value) : Number.NaN,
    );
  const processor = [...all("time_user"), ...all("time_system")].reduce((a, b) => a + b, 0);
  return { times: all("time_wall_clock"), processorTimes: [processor / measurements.length] };
}

function read(json: string, commands: number, leastRuns: number): Timed[] {
  const report: { schema_version?: unknown; results?: Result[] } = JSON.parse(json);
  const { schema_version: version = 1, results } = report;
  if (version !== 1 && version !== 2) throw new Error(`its schema_version is ${version}`);
  if (results?.length !== commands) throw new Error("it lacks a result for each command");
  const timed = results.map(version === 1 ? fromVersion1 : fromVersion2);
  if (timed.some(({ times }) => times.length < leastRuns || times.some(Number.isNaN)))
    throw new Error("it lacks a time in seconds for each run");
  return timed;
}

/** What each of so many commands took, in the order that they were given. */
export function timesIn(json: string, commands: number, leastRuns: number): Timed[] {
  try {
    return read(json, commands, leastRuns);
  } catch (error) {
    throw new BenchError(`hyperfine's JSON is not understood: ${(error as Error).message}`);
  }
}

// Models how one gzip file scales to more cores than this machine has. It runs each job that the real schedule
// asks for, one at a time, in the WebAssembly kernel. The job's measured time is then spent on whichever
// imagined thread is free first. The schedule's own time is measured too, and holds up one thread.

import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Engine } from "../../src/count/engine.ts";
import { OpenInput } from "../../src/count/open-input.ts";
import { Pacer } from "../../src/count/pacer.ts";
import type { Queue } from "../../src/host/host.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { Section } from "../../src/inputs/section.ts";
import type { Tally } from "../../src/jobs/tally.ts";
import { readSettings } from "../../src/options/settings.ts";
import { BenchError, inTemporaryDirectory, markdownTable } from "./cli.ts";
import { fastq, webLog } from "./logs.ts";
import { summarize } from "./statistics.ts";
import { writePacked } from "./tasks.ts";
import { sampleText } from "./text.ts";
import { MB } from "./workloads.ts";

/** Its name among the workloads. */
export const SCALING = "gzip-scaling";

const THREADS = [2, 4, 8, 16];

interface Replay {
  lines: number;
  milliseconds: number;
}

function replay(path: string, threads: number): Replay {
  const kernel = new Uint8Array(readFileSync("dist/kernel/kernel.wasm"));
  const real = nodeHost(
    () => kernel,
    () => "",
  );
  const freeAt: number[] = Array(threads).fill(0);
  const results: { tally: Tally; doneAt: number }[] = [];
  let now = 0;
  let resumedAt = performance.now();

  /** Returns when the work is done. */
  function spend(milliseconds: number): number {
    const thread = freeAt.indexOf(Math.min(...freeAt));
    freeAt[thread] = Math.max(freeAt[thread] ?? 0, now) + milliseconds;
    return freeAt[thread];
  }

  function chargeSchedule(): void {
    const own = performance.now() - resumedAt;
    freeAt[0] = Math.max(freeAt[0] ?? 0, now) + own;
    now += own;
  }

  const queue: Queue = {
    ...real.queue,
    share: () => threads,
    add: (job) => {
      chargeSchedule();
      const started = performance.now();
      real.queue.add(job);
      while (!real.queue.work());
      results.push({ tally: real.queue.take(), doneAt: spend(performance.now() - started) });
      resumedAt = performance.now();
    },
    work: () => {
      chargeSchedule();
      now = Math.max(now, results[0]?.doneAt ?? 0);
      resumedAt = performance.now();
      return true;
    },
    take: () => results.shift()?.tally as Tally,
  };
  const args = ["-zl", `-j${threads}`];
  const host = { ...real, args, queue, threads: { ...real.threads, limit: threads } };
  const fd = openSync(path, "r");
  const engine = new Engine(host, readSettings(host, "count"), new Pacer(host, threads));
  const input = new OpenInput(engine, new Section(fd), 0, false);
  while (input.tally === undefined) if (!input.advance()) engine.work();
  closeSync(fd);
  return { lines: input.tally.lines, milliseconds: now };
}

/** For each of THREADS, the median of so many replays, as a multiple of one thread's speed. */
function modelledSpeeds(path: string, rounds: number): number[] {
  // The first run lets V8 optimise the loops.
  const { lines } = replay(path, 2);
  const all = Array.from({ length: rounds }, () =>
    [1, ...THREADS].map((threads) => replay(path, threads)),
  );
  if (all.flat().some((each) => each.lines !== lines))
    throw new BenchError(`the replays of ${path} disagree`);
  const ratios = all.map(([alone, ...shared]) =>
    shared.map((each) => (alone?.milliseconds ?? 0) / each.milliseconds),
  );
  return THREADS.map((_, index) => summarize(ratios.map((round) => round[index] ?? 0)).median);
}

export interface Scaling {
  text: string;
  speeds: number[];
}

export function modelScaling(corpus: string | undefined, scale: number, rounds: number): Scaling[] {
  console.error(`bench: ${SCALING}`);
  const texts = { English: () => sampleText("english", corpus), log: webLog, FASTQ: fastq };
  return Object.entries(texts).map(([text, make]) =>
    inTemporaryDirectory((directory) => {
      const [file = ""] = writePacked(directory, make(), 1000 * MB * scale, "gzip", 1).files;
      return { text, speeds: modelledSpeeds(join(directory, file), rounds) };
    }),
  );
}

export function scalingTable(all: Scaling[]): string {
  if (all.length === 0) return "";
  const header = [
    "modelled speed ÷ one thread's",
    ...THREADS.map((threads) => `${threads} threads`),
  ];
  const rows = all.map(({ text, speeds }) => [text, ...speeds.map((speed) => speed.toFixed(2))]);
  return `\n${markdownTable(header, rows)}`;
}

// Connects the source of inputs, the scheduler and the report.

import { Engine, type Watcher } from "./count/engine.ts";
import { Scheduler } from "./count/scheduler.ts";
import type { Host } from "./host/host.ts";
import type { Input } from "./inputs/input.ts";
import { listName } from "./inputs/operands.ts";
import { openSource } from "./inputs/source.ts";
import { SKIPPED_BINARY } from "./kernel/protocol.ts";
import type { Settings } from "./options/settings.ts";
import { jsonLayout } from "./report/json.ts";
import { NotePrinter } from "./report/notes/printer.ts";
import type { Output } from "./report/output.ts";
import { Pulse } from "./report/pulse.ts";
import { Report } from "./report/report.ts";
import { rowLayout } from "./report/rows.ts";

/** With less work than this, all of it in regular files, even reading the clock would show. */
const BRIEF_WORK = 1024 * 1024;

function debugLine(engine: Engine): string {
  const methods = engine.methodsUsed.length === 0 ? "none" : engine.methodsUsed.join(", ");
  const { host } = engine;
  return `debug: kernel: ${host.describeKernel()}; read method: ${methods}; threads: ${host.queue.threadsUsed()}`;
}

export function countAll(host: Host, settings: Settings, output: Output): void {
  const { options } = settings;
  const { progress } = output;
  let scheduler: Scheduler | undefined;
  const source = openSource(host, settings, () => {
    if (scheduler !== undefined) scheduler.deliverAll();
    output.flush();
    progress.erase();
  });
  const { survey } = source;
  if (source.isMissing && !options.json) {
    output.fail(source.problem());
    return;
  }

  progress.isEnabled = !options.quiet && !options.asWc;
  if (!survey.hasIrregular) progress.expectedBytes = survey.regularBytes;
  let streamFd = -1;
  const pulse = new Pulse();
  const isBrief = survey.count > 0 && !survey.hasIrregular && survey.work < BRIEF_WORK;
  const watcher: Watcher = {
    working: () => {
      const elapsed = isBrief ? 0 : pulse.beat();
      if (elapsed === 0) return;
      output.flush();
      progress.draw(host.queue.bytesRead(), elapsed, streamFd);
    },
    pausing: () => output.flush(),
  };
  watcher.working();
  const engine = new Engine(host, settings.mode, options.delimiter, options.threads, watcher);
  engine.expectedWork = survey.work;

  const layout = options.json ? jsonLayout(options, output) : rowLayout(settings, survey, output);
  const notes = new NotePrinter(settings, output, host.files);
  const report = new Report(settings, output, layout, notes);
  const settle = (input: Input, isSkipped: boolean): void => {
    if (options.skipsBinary && input.origin === "directory") source.log.settle(isSkipped);
  };
  scheduler = new Scheduler(engine, options.skipsBinary, {
    counted: (input, tally) => {
      streamFd = -1;
      settle(input, tally.error === SKIPPED_BINARY);
      report.counted(input, tally);
    },
    failed: (input, error) => {
      settle(input, false);
      report.failed(input, error);
    },
    reading: (input, fd) => {
      if (input.info.kind !== "other") return;
      streamFd = fd;
      progress.erase();
    },
  });

  for (let input = survey.inputs(); input !== undefined; input = survey.inputs()) {
    scheduler.add(input);
  }
  scheduler.deliverAll();
  if (source.problem() !== "") report.problem(listName(settings) ?? "", source.problem());
  notes.printForTrees(source.log);
  report.finish();
  if (options.debug) output.remark(debugLine(engine));
}

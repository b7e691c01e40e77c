// Connects the source of inputs, the scheduler and the report.

import { Engine, type Watcher } from "./count/engine.ts";
import { Pacer } from "./count/pacer.ts";
import { type Receiver, Scheduler } from "./count/scheduler.ts";
import type { Host } from "./host/host.ts";
import type { Input } from "./inputs/input.ts";
import { listName } from "./inputs/operands.ts";
import { openSource, type Source } from "./inputs/source.ts";
import { MODE_UNPACK, SKIPPED_BINARY, SMALL_SIZE } from "./kernel/protocol.ts";
import type { Settings } from "./options/settings.ts";
import { groupLayout } from "./report/groups.ts";
import { Pulse } from "./report/heartbeat.ts";
import { Backlog } from "./report/held-rows.ts";
import { jsonLayout } from "./report/json.ts";
import { NotePrinter } from "./report/notes/printer.ts";
import type { Output } from "./report/output.ts";
import { Report } from "./report/report.ts";
import { columnWidth, Rows, rowLayout } from "./report/rows.ts";

/** Rows are held back for no longer than this. */
const MOMENT_MS = 300;

/** With less work than this, all of it in regular files, even reading the clock would show. */
const BRIEF_WORK = 1024 * 1024;

const NO_STREAM = -1;

/** --debug says nothing of a shorter wait for storage. */
const LEAST_WAIT_MS = 1;

function debugLine(engine: Engine): string {
  const methods = engine.methodsUsed.length === 0 ? "none" : engine.methodsUsed.join(", ");
  const { host } = engine;
  return `debug: kernel: ${host.describeKernel()}; read method: ${methods}; threads: ${host.queue.threadsUsed()}`;
}

function receiverFor(
  settings: Settings,
  { log }: Source,
  backlog: Backlog,
  report: Report,
  onStream: (fd: number) => void,
): Receiver {
  const { skipsBinary, group } = settings.options;
  const followsWalks = skipsBinary || group !== undefined;
  const settle = (input: Input, size: number, isSkipped: boolean): void => {
    if (followsWalks && input.origin === "directory") log.settle(isSkipped);
    if (backlog.isHolding) backlog.settle(input, size);
  };
  return {
    counted: (input, tally) => {
      onStream(NO_STREAM);
      settle(input, tally.statedSize, tally.error === SKIPPED_BINARY);
      report.counted(input, tally);
    },
    failed: (input, error) => {
      settle(input, 0, false);
      report.failed(input, error, 0);
    },
    exempted: (input) => log.exemptBinary(input.name, input.finder),
    dropped: (input) => settle(input, 0, false),
    reading: (input, fd) => {
      if (input.info.kind === "other") onStream(fd);
    },
  };
}

export function countAll(host: Host, settings: Settings, output: Output): void {
  const { options } = settings;
  const { progress } = output;
  let scheduler: Scheduler | undefined;
  const beforeWaiting = (): void => {
    if (scheduler !== undefined) scheduler.deliverAll();
    output.flush();
    progress.erase();
  };
  const pacer = new Pacer(host, options.threads);
  const source = openSource(pacer.watchingHost(), settings, beforeWaiting, () => {
    if (scheduler !== undefined) scheduler.engine.finishReading();
  });
  const { survey } = source;
  if (source.isMissing && !options.json) {
    output.fail(source.problem());
    return;
  }

  const rows = new Rows(settings, columnWidth(options, survey), output);
  const backlog = new Backlog(options, source, rows, output);
  const expectSurvey = (): void => {
    if (!survey.hasIrregular) progress.expectedBytes = survey.regularBytes;
    if (scheduler === undefined) return;
    const { engine } = scheduler;
    engine.expectedWork = survey.work;
    scheduler.wantsSizes = backlog.isHolding;
  };
  const release = (): void => {
    if (!backlog.isHolding) return;
    backlog.release();
    expectSurvey();
  };

  progress.isEnabled = !options.quiet && !options.asWc;
  let streamFd = NO_STREAM;
  const pulse = new Pulse();
  const isBrief = survey.count > 0 && !survey.hasIrregular && survey.work < BRIEF_WORK;
  const mayUnpackLarge = (settings.mode & MODE_UNPACK) !== 0 && survey.work > SMALL_SIZE;
  if (!isBrief || mayUnpackLarge || options.debug) pacer.start();
  const watcher: Watcher = {
    working: () => {
      const elapsed = isBrief ? 0 : pulse.beat();
      if (elapsed === 0) return;
      if (elapsed >= MOMENT_MS) release();
      output.flush();
      progress.draw(host.queue.bytesRead(), elapsed, streamFd);
    },
    pausing: () => {
      release();
      output.flush();
    },
  };
  watcher.working();
  const engine = new Engine(host, settings, watcher, pacer);

  let layout = options.json
    ? jsonLayout(options, output)
    : rowLayout(rows, (name, counts) => backlog.row(name, counts));
  if (options.group !== undefined) layout = groupLayout(host, options.group, source.log, layout);
  const notes = new NotePrinter(settings, output, host.files);
  const report = new Report(settings, output, layout, notes);
  const receiver = receiverFor(settings, source, backlog, report, (fd) => {
    streamFd = fd;
    if (fd !== NO_STREAM) progress.erase();
  });
  scheduler = new Scheduler(engine, settings, receiver);
  expectSurvey();

  for (let input = survey.inputs(); input !== undefined; input = survey.inputs()) {
    if (backlog.isHolding) backlog.expect(input);
    scheduler.add(input);
  }
  scheduler.deliverAll();
  release();
  if (source.problem() !== "") report.problem(listName(settings) ?? "", source.problem());
  notes.printForTrees(source.log);
  report.finish();
  if (!options.debug) return;
  const waitedMs = Math.floor(pacer.pace.waited / 1000);
  if (waitedMs >= LEAST_WAIT_MS)
    output.remark(`debug: reads waited for storage: ${waitedMs} ms, over all threads`);
  // This stays the last line, where scripts look for it.
  output.remark(debugLine(engine));
}

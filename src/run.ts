// One run of counting: it connects the source of inputs, the scheduler and the report.

import { Engine } from "./count/engine.ts";
import { Pacer } from "./count/pacer.ts";
import { type Receiver, Scheduler } from "./count/scheduler.ts";
import type { Host } from "./host/host.ts";
import { listName } from "./inputs/operands.ts";
import { Source } from "./inputs/source.ts";
import * as Mode from "./kernel/protocol/mode.ts";
import { SMALL_SIZE } from "./kernel/protocol/storage.ts";
import type { Settings } from "./options/settings.ts";
import { Heartbeat } from "./report/heartbeat.ts";
import { HeldRows } from "./report/held-rows.ts";
import type { Output } from "./report/output.ts";
import type { Progress } from "./report/progress.ts";
import { Report } from "./report/report.ts";

/** Rows are held back for no longer than this. */
const LONGEST_HOLD_MS = 300;

/** With less work than this, all of it in regular files, even reading the clock would show. */
const BRIEF_WORK = 1024 * 1024;

/** --debug says nothing of a shorter wait for storage. */
const LEAST_WAIT_MS = 1;

function receiverFor(report: Report, held: HeldRows, progress: Progress): Receiver {
  return {
    reading: (input, fd) => {
      if (input.info.kind === "other") progress.startStream(fd);
    },
    counted: (input, tally) => {
      progress.endStream();
      report.counted(input, tally);
    },
    failed: (input, error) => report.failed(input, error, 0),
    finished: (input, size) => held.finished(input, size),
  };
}

class Run {
  private readonly settings: Settings;
  private readonly output: Output;
  private readonly engine: Engine;
  private readonly source: Source;
  private readonly held: HeldRows;
  private readonly report: Report;
  private readonly scheduler: Scheduler;
  private readonly heartbeat = new Heartbeat();

  constructor(host: Host, settings: Settings, output: Output) {
    const engine = new Engine(host, settings, new Pacer(host, settings.options.threads));
    const source = new Source(engine.pacer.watchingHost(), settings, () => engine.finishReading());
    const held = new HeldRows(settings, source, output);
    const report = new Report(host, settings, source.log, held, output);
    this.settings = settings;
    this.output = output;
    this.engine = engine;
    this.source = source;
    this.held = held;
    this.report = report;
    this.scheduler = new Scheduler(
      engine,
      settings,
      source.log,
      receiverFor(report, held, output.progress),
    );
  }

  /** Returns false if there is nothing to report on. JSON is printed whole even then. */
  openSource(): boolean {
    const isOpen = this.source.open(() => {
      this.scheduler.deliverAll();
      this.output.flush();
      this.output.progress.erase();
    });
    if (isOpen || this.settings.options.json) return true;
    this.output.fail(this.source.problem());
    return false;
  }

  /** Sets up what a long run needs: timing its reads, and showing rows and progress as it goes. */
  watchTheClock(): void {
    const { engine, settings, output } = this;
    const { scan } = this.source;
    const { quiet, asWc, debug } = settings.options;
    const isBrief = scan.count > 0 && !scan.hasIrregular && scan.work < BRIEF_WORK;
    // A compressed file of any size can take long: 660 KB of zstd can hold 20 GB.
    const unpacks = (settings.mode & Mode.UNPACK) !== 0;
    if (!isBrief || (unpacks && scan.work > SMALL_SIZE) || debug) engine.pacer.start();
    output.progress.isEnabled = !quiet && !asWc;
    engine.watcher = {
      working: () => {
        if (!isBrief || unpacks) this.showHowFar();
      },
      pausing: () => {
        this.releaseRows();
        output.flush();
      },
    };
    engine.watcher.working();
  }

  countInputs(): void {
    const { scheduler, held } = this;
    const { scan } = this.source;
    held.start();
    this.report.start();
    this.expectScannedWork();
    for (let input = scan.next(); input !== undefined; input = scan.next()) {
      scheduler.add(input, held.isHolding);
    }
    scheduler.deliverAll();
    this.releaseRows();
  }

  finishReport(): void {
    const problem = this.source.problem();
    if (problem !== "") this.report.problem(listName(this.settings) ?? "", problem);
    this.report.finish();
  }

  printDebugLines(): void {
    const { output } = this;
    const { host, pacer, methodsUsed } = this.engine;
    const waitedMs = Math.floor(pacer.pace.waited / 1000);
    if (waitedMs >= LEAST_WAIT_MS)
      output.remark(`debug: reads waited for storage: ${waitedMs} ms, over all threads`);
    const methods = methodsUsed.length === 0 ? "none" : methodsUsed.join(", ");
    // This stays the last line, where scripts look for it.
    output.remark(
      `debug: kernel: ${host.describeKernel()}; read method: ${methods}; threads: ${host.queue.threadsUsed()}`,
    );
  }

  private showHowFar(): void {
    const elapsed = this.heartbeat.beat();
    if (elapsed === 0) return;
    if (elapsed >= LONGEST_HOLD_MS) this.releaseRows();
    this.output.flush();
    this.output.progress.draw(this.engine.host.queue.bytesRead(), elapsed);
  }

  private releaseRows(): void {
    if (!this.held.isHolding) return;
    this.held.release(this.scheduler.undelivered(), this.scheduler.added);
    this.expectScannedWork();
  }

  private expectScannedWork(): void {
    const { scan } = this.source;
    const { progress } = this.output;
    if (!scan.hasIrregular) progress.expectedBytes = scan.regularBytes;
    this.engine.expectedWork = scan.work;
  }
}

export function countAll(host: Host, settings: Settings, output: Output): void {
  const run = new Run(host, settings, output);
  if (!run.openSource()) return;
  run.watchTheClock();
  run.countInputs();
  run.finishReport();
  if (settings.options.debug) run.printDebugLines();
}

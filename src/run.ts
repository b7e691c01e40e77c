// One run of counting: it connects the source of inputs, the scheduler and the report.

import { Engine } from "./count/engine.ts";
import { Pacer } from "./count/pacer.ts";
import { Scheduler } from "./count/scheduler.ts";
import { Planner } from "./count/tasks/planner.ts";
import type { Host } from "./host/host.ts";
import { listName } from "./inputs/operands.ts";
import { Source } from "./inputs/source.ts";
import { SMALL_SIZE } from "./kernel/protocol/storage.ts";
import type { Settings } from "./options/settings.ts";
import { HeldRows } from "./report/held-rows.ts";
import type { Output } from "./report/output.ts";
import { Report } from "./report/report.ts";

/** A long run shows its rows and its progress this often. */
const SHOW_EVERY_MS = 100;

/** Rows are held back for no longer than this. */
const LONGEST_HOLD_MS = 300;

/** With less work than this, all of it in regular files, even reading the clock would show. */
const BRIEF_WORK = 1024 * 1024;

/** --debug says nothing of a shorter wait for storage. */
const LEAST_WAIT_MS = 1;

class Run {
  private readonly settings: Settings;
  private readonly output: Output;
  private readonly engine: Engine;
  private readonly source: Source;
  private readonly held: HeldRows;
  private readonly report: Report;
  private readonly scheduler: Scheduler;
  // The clock starts when it is first read.
  private startedAt = 0;
  private nextShownAt = 0;
  /** Whether the run may last long enough to show rows and progress as it goes. */
  private mayBeLong = true;

  constructor(host: Host, settings: Settings, output: Output) {
    const engine = new Engine(host, settings, new Pacer(host, settings.options.threads));
    const source = new Source(engine.pacer.watchingHost(), settings, () => engine.finishJobs());
    const held = new HeldRows(settings, source, output);
    const report = new Report(host, settings, source.log, held, output);
    this.settings = settings;
    this.output = output;
    this.engine = engine;
    this.source = source;
    this.held = held;
    this.report = report;
    this.scheduler = new Scheduler(
      new Planner(engine, settings, source, report, () => this.showRows()),
    );
  }

  /** Returns false if there is nothing to report on. JSON is printed whole even then. */
  openSource(): boolean {
    if (this.source.open() || this.settings.options.json) return true;
    this.output.fail(this.source.problem());
    return false;
  }

  /** Sets up what a long run needs: timing its reads, and showing rows and progress as it goes. */
  watchTheClock(): void {
    const { engine, settings, output } = this;
    const { scan } = this.source;
    const { quiet, asWc, debug } = settings.options;
    const isBrief = scan.state === "whole" && !scan.hasIrregular && scan.work < BRIEF_WORK;
    // A compressed file of any size can take long: 660 KB of zstd can hold 20 GB.
    this.mayBeLong = !isBrief || engine.unpacks;
    if (!isBrief || (engine.unpacks && scan.work > SMALL_SIZE) || debug) engine.pacer.start();
    output.progress.isEnabled = !quiet && !asWc;
    this.showHowFar();
  }

  countInputs(): void {
    const { source, output } = this;
    this.held.start();
    this.report.start();
    this.expectScannedWork();
    do {
      this.countArrivedInputs();
      // The next name of a list may be slow to come.
      if (source.log.isStreamed) output.flush();
      output.progress.erase();
    } while (source.awaitNames());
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

  /** The run's one loop. Each turn is kept short, so that rows and progress can be shown between two. */
  private countArrivedInputs(): void {
    const { scheduler, held, engine } = this;
    const { scan } = this.source;
    let hasMore = true;
    while (hasMore || !scheduler.isIdle()) {
      const { longSteps } = engine;
      if (hasMore && scheduler.hasRoom()) {
        const input = scan.next();
        if (input === undefined) hasMore = false;
        else scheduler.add(input, held.isHolding);
      } else {
        scheduler.advance(!hasMore);
      }
      if (engine.longSteps > longSteps) this.showHowFar();
    }
  }

  private showRows(): void {
    this.releaseRows();
    this.output.flush();
  }

  private showHowFar(): void {
    const now = this.mayBeLong ? Date.now() : -1;
    if (now < this.nextShownAt) return;
    if (this.startedAt === 0) this.startedAt = now;
    this.nextShownAt = now + SHOW_EVERY_MS;
    const elapsed = now - this.startedAt;
    if (elapsed === 0) return;
    if (elapsed >= LONGEST_HOLD_MS) this.releaseRows();
    this.output.flush();
    const bytes = this.engine.host.queue.bytesRead() + this.engine.bytesPassed;
    this.output.progress.draw(bytes, elapsed);
  }

  private releaseRows(): void {
    if (!this.held.isHolding) return;
    this.held.release(this.scheduler.undelivered(), this.scheduler.added());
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

// An archive that has been entered. It gives its entries as inputs, as a walk gives a directory's files, and keeps their
// tasks in a list of its own. Its own notes and errors are delivered after theirs.

import { TOO_LARGE } from "../../inputs/archive/allowance.ts";
import { Chooser } from "../../inputs/archive/chooser.ts";
import { type Container, depthOf, type Entry } from "../../inputs/archive/entry.ts";
import { Lister } from "../../inputs/archive/lister.ts";
import type { ArchiveReader, ArchiveState } from "../../inputs/archive/reader.ts";
import { type Input, isFound, isSettled } from "../../inputs/input.ts";
import { NO_FILE } from "../../inputs/section.ts";
import { MAX_JOBS, MOST_CARRIED } from "../../kernel/protocol/limits.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { type Context, Task } from "../tasks/task.ts";
import { BATCH, TaskList } from "../tasks/task-list.ts";
import type { InputBytes } from "./input-bytes.ts";

export class ArchiveTask extends Task {
  /** It was opened in its turn, and may have had the last descriptor. */
  keepsOthersOut = false;

  /** Undefined once they are closed. */
  private bytes: InputBytes | undefined;
  // It lacks these two if it has failed before its first entry.
  private readonly chooser: Chooser | undefined = undefined;
  private readonly lister: Lister | undefined = undefined;
  private readonly state: ArchiveState;
  private readonly entries: TaskList;
  /** Some entry may be more than one job in the queue. */
  private hasOwnWork = false;
  /** Its last entry has more to read from the file. */
  private isAfterLarge = false;

  /** Without a reader, its state has failed already. */
  constructor(
    context: Context,
    input: Input,
    bytes: InputBytes,
    reader: ArchiveReader | undefined,
    state: ArchiveState,
  ) {
    super(input);
    const { engine, settings, source } = context;
    this.bytes = bytes;
    this.state = state;
    this.entries = new TaskList(depthOf(input.entry) + 1);
    this.holdsBack = true;
    if (reader === undefined) return;
    const chooser = new Chooser(
      engine.host,
      settings,
      input,
      source.expansion.filters(),
      source.log,
    );
    this.chooser = chooser;
    this.lister = new Lister(reader, chooser.container.allowance, input.entry);
  }

  advance(context: Context, isFirst: boolean): boolean {
    const { bytes, state, entries, lister } = this;
    // An inner archive leaves it to the outermost to end them all.
    if (isFirst && lister?.isExceeded() === true)
      return this.input.entry !== undefined || this.abandon(context);
    if (bytes !== undefined) {
      const hasMoved =
        lister === undefined || state.isDone
          ? this.finishReading(bytes, isFirst)
          : this.list(context, bytes, lister, isFirst);
      if (hasMoved) return true;
    }
    if (!entries.isEmpty()) return entries.advance(context, isFirst);
    if (bytes !== undefined || !isFirst) return false;
    this.leave(context);
    return true;
  }

  discard(context: Context): void {
    this.entries.discard(context);
    this.bytes?.close();
  }

  /** Lists a batch of entries, if there is room for that. The batch ends with the next read. */
  private list(context: Context, bytes: InputBytes, lister: Lister, isFirst: boolean): boolean {
    const { engine } = context;
    const { state, entries } = this;
    const { content } = bytes;
    if (content.isLent || !content.isReady(isFirst) || !this.hasRoom(context, bytes, isFirst))
      return false;
    const { filled } = content;
    const most = Math.min(BATCH, MAX_JOBS - engine.pending());
    for (let steps = 0; steps < most; steps++) {
      const entry = lister.next(isFirst && entries.isEmpty());
      if (entry === undefined && lister.held !== undefined) return steps > 0 || lister.isExceeded();
      if (entry !== undefined && !this.add(context, bytes, lister, entry)) break;
      const mayWait = !content.hasPlenty() && !content.isReady(false);
      if (state.isDone || content.filled > filled || mayWait) break;
    }
    if (content.filled > filled) engine.longSteps++;
    bytes.showWhatIsRead();
    this.holdsBack = this.keepsOthersOut || !(state.isDone || bytes.unpacker?.runsAhead() === true);
    if (state.isDone && !this.hasOwnWork) this.sleepsUntil = engine.jobsAdded();
    return true;
  }

  private hasRoom(context: Context, { content, unpacker }: InputBytes, isFirst: boolean): boolean {
    const { engine } = context;
    if (!this.entries.hasRoom(context, isFirst)) return false;
    const oldest = this.entries.oldestAtWork();
    // Slow storage must be read in order, so the next header waits for a large read that comes before it.
    const isBehindLarge =
      oldest === undefined
        ? !isFirst && context.isAfterLarge && !engine.isIdle()
        : this.isAfterLarge;
    if (isBehindLarge && content.readsFile() && engine.pacer.wantsOrder()) return false;
    if (oldest === undefined) return true;
    // An entry's job comes out of the queue behind a slice for each thread.
    const threads = unpacker?.runsAhead() === true ? engine.host.queue.threadsUsed() : 1;
    return content.filled - content.available() - oldest.bytesBefore < threads * MOST_CARRIED;
  }

  /** Returns whether the next entry may follow at once. */
  private add(context: Context, bytes: InputBytes, lister: Lister, entry: Entry): boolean {
    const { state } = this;
    const { content } = bytes;
    const input = (this.chooser as Chooser).inputFor(entry, state);
    if (input === undefined) return true;
    const bytesBefore = content.filled - content.available();
    if (!isSettled(input)) {
      if (entry.refusal === "" && !lister.open(entry)) return false;
      input.info = { kind: "file", size: entry.end - entry.start };
      if (input.miss === undefined) state.entries++;
      this.isAfterLarge = entry.fd !== NO_FILE && !entry.isAllCarried;
      if (this.isAfterLarge) bytes.leaveToJob(entry, entry.end);
    }
    lister.passCostTo(entry);
    const task = context.taskFor(input);
    task.bytesBefore = bytesBefore;
    this.entries.add(context, task);
    if (task.holdsBack || this.isAfterLarge) this.hasOwnWork = true;
    return !task.holdsBack && !this.isAfterLarge;
  }

  /** Its bytes are closed as soon as no entry needs them, which may be long before its turn. */
  private finishReading(bytes: InputBytes, isFirst: boolean): boolean {
    const { state } = this;
    if (this.entries.oldestAtWork() !== undefined) return false;
    if (!bytes.isDrained()) return bytes.drain(isFirst);
    const failed = bytes.failedReader();
    state.status = failed.status;
    state.detail = failed.detail;
    bytes.close();
    this.bytes = undefined;
    this.lister?.close();
    this.holdsBack = false;
    this.isSettled = true;
    return true;
  }

  /** For the outermost archive, whose inner ones have stated too much. */
  private abandon(context: Context): boolean {
    const { state } = this;
    context.engine.finishJobs();
    this.discard(context);
    state.fail(TOO_LARGE);
    state.status = Status.OK;
    state.endsInEntry = false;
    this.leave(context);
    return true;
  }

  private leave(context: Context): void {
    const { input, state, chooser, lister } = this;
    const { entry } = input;
    if (entry !== undefined) {
      lister?.charge();
      if (lister?.isExceeded() === true) return;
      const outer = entry.container as Container;
      outer.isFaultTold = entry.fault !== Status.OK;
      // What is wrong with its bytes explains whatever else went wrong in it.
      if (outer.isFaultTold) {
        state.status = entry.fault;
        state.detail = entry.faultDetail;
      }
    }
    if (state.endsInEntry && chooser?.container.isFaultTold === true) {
      state.problem = "";
      state.status = Status.OK;
    }
    if (chooser !== undefined && !isFound(input)) state.operand = chooser.container.owner;
    context.receiver.leftArchive(input, state);
    this.isDelivered = true;
  }
}

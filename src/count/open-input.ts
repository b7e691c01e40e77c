// Counts one open input with nothing else in the queue, by the cheapest method that is exact for it.

import type { FileInfo } from "../host/host.ts";
import type { Stretch } from "../inputs/stretch.ts";
import { HEAD_SIZE, LARGE_SIZE, LEAST_SHARED_GZIP } from "../kernel/protocol/limits.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import { STREAM, TO_END } from "../kernel/protocol/position.ts";
import * as Status from "../kernel/protocol/status.ts";
import * as Task from "../kernel/protocol/task.ts";
import type { Tally } from "../kernel/tally.ts";
import type { Engine } from "./engine.ts";
import { GzipRanges, USUAL_LENGTHS } from "./gzip-ranges.ts";
import { Members } from "./members.ts";
import { Ranges } from "./ranges.ts";

/** Goes on for a moment. It returns the input's tally once that is whole, and the queue is then empty. */
export type Counting = () => Tally | undefined;

export class OpenInput {
  private readonly engine: Engine;
  private readonly stretch: Stretch;
  private readonly task: number;
  /** For a part of a file, the size in this is the offset of its end. */
  private readonly info: FileInfo;
  private readonly hasOffset: boolean;
  /** The offset at which the input starts; or STREAM, if it is read from the descriptor's own. */
  private origin = STREAM;
  /** What follows the head of a file that is split. */
  private rest: Counting | undefined = undefined;

  /**
   * `hasOffset` means that the offset may not be zero, and must end up after what was counted. There is
   * a `head` if a queued job has read the start of the input, and handed over the rest or found a layer in it.
   */
  constructor(
    engine: Engine,
    stretch: Stretch,
    task: number,
    hasOffset: boolean,
    head: Tally | undefined,
  ) {
    const { files } = engine.host;
    const isPart = stretch.isPartOfFile();
    this.engine = engine;
    this.stretch = stretch;
    this.task = task;
    this.info = isPart ? { kind: "file", size: stretch.end } : files.statOpen(stretch.fd);
    this.hasOffset = hasOffset;
    if (isPart || head !== undefined) this.origin = stretch.start;
    else if (this.isWorthPlacing())
      this.origin = hasOffset ? Math.max(files.seek(stretch.fd, STREAM), STREAM) : 0;
    if (head === undefined) this.addFirstJob();
    else if (head.status === Status.LAYERED) this.rest = () => head;
    else this.goOnFrom(head);
  }

  advance(): Tally | undefined {
    const { engine, rest } = this;
    const tally = rest === undefined ? this.advanceFirstJob() : rest();
    if (tally === undefined) return undefined;
    engine.recordMethodOf(tally, this.origin);
    if (this.hasOffset && this.origin !== STREAM)
      engine.host.files.seek(this.stretch.fd, this.origin + tally.stored);
    return tally;
  }

  private isWorthPlacing(): boolean {
    const { engine } = this;
    const { kind } = this.info;
    const size = this.info.size - this.stretch.start;
    if (kind !== "file" || size < engine.splitSize()) return false;
    if (engine.isBySize) return this.hasOffset;
    // Ranges that take turns gain nothing, and each costs a read for its context.
    if (engine.pacer.isHeldUp() && size < LARGE_SIZE && !engine.unpacks) return false;
    return engine.threadsFor(size) > 1;
  }

  /** That is the head of a file that is to be split, since it settles how the rest is read. */
  private addFirstJob(): void {
    const { engine, stretch, origin, task } = this;
    const isWhole =
      origin === STREAM || engine.isBySize || (stretch.isPartOfFile() && !this.isWorthPlacing());
    const to = isWhole ? TO_END : origin + HEAD_SIZE;
    const job = engine.jobFor(stretch, task, origin, to);
    job.sizeClass = engine.sizeClassOf(this.info, task);
    if (origin === STREAM && this.hasOffset) job.mode &= ~Mode.BY_SIZE;
    if (to !== TO_END && this.info.size - origin >= LEAST_SHARED_GZIP) job.task |= Task.BY_BLOCKS;
    engine.addAlone(job);
  }

  private advanceFirstJob(): Tally | undefined {
    const head = this.engine.poll();
    if (head === undefined || this.origin === STREAM) return head;
    if (head.status === Status.SYSTEM_ERROR && head.stored === 0 && !this.stretch.isPartOfFile()) {
      // Some files cannot be read by position.
      this.origin = STREAM;
      this.addFirstJob();
    } else if (head.isFinal || head.status !== Status.OK) {
      return head;
    } else {
      this.goOnFrom(head);
    }
    return undefined;
  }

  private goOnFrom(head: Tally): void {
    const { engine, stretch, origin } = this;
    const { size } = this.info;
    if (head.unpackedFormat === 0) {
      const ranges = new Ranges(engine, stretch, head, origin, size);
      this.rest = () => ranges.advance();
    } else if (head.edges.lastBit > 0) {
      const ranges = new GzipRanges(engine, stretch, head, size, USUAL_LENGTHS);
      this.rest = () => ranges.advance();
    } else {
      const members = new Members(engine, stretch, this.task, head, origin, size);
      this.rest = () => members.advance();
    }
  }
}

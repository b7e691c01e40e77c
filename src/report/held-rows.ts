// Holds back the rows of a large tree, whose width needs every file's size. A file that is open tells
// its size for less than its path does, so only a run that goes on examines the rest beforehand.

import { type Input, isUnsized } from "../inputs/input.ts";
import { addToSurvey } from "../inputs/size-scan.ts";
import type { Source } from "../inputs/source.ts";
import { MAX_JOBS } from "../kernel/protocol.ts";
import type { Options } from "../options/options.ts";
import { item } from "../text/item.ts";
import type { Counts } from "./layout.ts";
import type { Output } from "./output.ts";
import { columnWidth, type Rows } from "./rows.ts";

/** The queue's, and the one that waits for room in it. */
const MOST_UNFINISHED = MAX_JOBS + 1;

interface Remark {
  rowsBefore: number;
  message: string;
}

export class Backlog {
  isHolding: boolean;

  private readonly options: Options;
  private readonly source: Source;
  private readonly rows: Rows;
  private readonly output: Output;
  /** A ring. */
  private readonly unfinished: Input[] = [];
  private given = 0;
  private finished = 0;
  private names: string[] = [];
  private counts: Counts[] = [];
  private readonly remarks: Remark[] = [];

  constructor(options: Options, source: Source, rows: Rows, output: Output) {
    this.isHolding = source.lacksSizes;
    this.options = options;
    this.source = source;
    this.rows = rows;
    this.output = output;
    output.holdsRemarks = source.lacksSizes;
  }

  /** Before the input is counted. */
  expect(input: Input): void {
    this.unfinished[this.given % MOST_UNFINISHED] = input;
    this.given++;
  }

  /** For each input, in their order. `size` is its tally's. */
  settle(input: Input, size: number): void {
    if (isUnsized(input)) input.info = { kind: "file", size: Math.max(size, 0) };
    addToSurvey(this.source.survey, input);
    this.finished++;
  }

  row(name: string, counts: Counts): void {
    if (!this.isHolding) {
      this.rows.print(name, counts);
      return;
    }
    this.keepRemarks();
    this.names.push(name);
    this.counts.push(counts);
  }

  /** Completes the survey, and prints all that was held, in its order. */
  release(): void {
    const { rows, output, source } = this;
    this.isHolding = false;
    const unfinished: Input[] = [];
    for (let at = this.finished; at < this.given; at++) {
      unfinished.push(item(this.unfinished, at % MOST_UNFINISHED));
    }
    source.completeSurvey(unfinished, this.given);
    rows.width = columnWidth(this.options, source.survey);
    this.keepRemarks();
    output.holdsRemarks = false;
    let printed = 0;
    for (const { rowsBefore, message } of this.remarks) {
      printed = this.printRows(printed, rowsBefore);
      output.remark(message);
    }
    this.printRows(printed, this.names.length);
    this.names = [];
    this.counts = [];
  }

  private keepRemarks(): void {
    const { heldRemarks } = this.output;
    while (heldRemarks.length > 0) {
      this.remarks.push({ rowsBefore: this.names.length, message: heldRemarks.shift() ?? "" });
    }
  }

  private printRows(from: number, to: number): number {
    for (let at = from; at < to; at++) this.rows.print(item(this.names, at), item(this.counts, at));
    return to;
  }
}

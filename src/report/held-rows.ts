// Prints the rows and remarks of a run, and holds them back while the width of the columns is unknown.
//
// That width needs every file's size. A file that is open tells its size for less than its path does, so
// a large tree is first just counted, with its rows held here. Only a run that goes on for long releases
// them early, by examining the rest of the tree.

import { type Input, isUnsized } from "../inputs/input.ts";
import type { Source } from "../inputs/source.ts";
import type { Settings } from "../options/settings.ts";
import { item } from "../text/item.ts";
import type { Counts } from "./counts.ts";
import type { Output } from "./output.ts";
import { Rows } from "./rows.ts";

/**
 * What is held is joined into one string for so many lines. A row then takes no more memory than its name
 * would in the size scan, so a run needs no more for having got further before it lets them go.
 */
const LINES_IN_A_BATCH = 512;

export class HeldRows {
  readonly rows: Rows;
  isHolding = false;

  private readonly source: Source;
  private readonly output: Output;
  /** Each line is a row's numbers and its name; or "", and a remark for standard error. */
  private latest: string[] = [];
  private readonly batches: string[] = [];

  constructor(settings: Settings, source: Source, output: Output) {
    this.rows = new Rows(settings, output);
    this.source = source;
    this.output = output;
  }

  /** Call it once the source is open. */
  start(): void {
    this.isHolding = this.source.lacksSizes();
    this.rows.fitTo(this.source.scan);
  }

  row(name: string, counts: Counts): void {
    if (this.isHolding) this.hold(this.rows.numbersOf(counts), name);
    else this.rows.print(name, counts);
  }

  remark(message: string): void {
    if (this.isHolding) this.hold("", message);
    else this.output.remark(message);
  }

  /** A remark that makes the exit status 1. */
  fail(message: string): void {
    this.output.hasFailures = true;
    this.remark(message);
  }

  /** An input is done with, and has stated this size if it lacked one. */
  finished(input: Input, size: number): void {
    if (!this.isHolding) return;
    if (isUnsized(input)) input.info = { kind: "file", size: Math.max(size, 0) };
    this.source.scan.add(input);
  }

  /** Learns the remaining sizes, as `Source.completeScan` describes, and prints all that was held. */
  release(unfinished: Input[], given: number): void {
    this.isHolding = false;
    this.source.completeScan(unfinished, given);
    this.rows.fitTo(this.source.scan);
    while (this.batches.length > 0) this.print((this.batches.shift() ?? "").split("\0"));
    this.print(this.latest);
    this.latest = [];
  }

  private hold(numbers: string, text: string): void {
    const { latest } = this;
    latest.push(numbers);
    latest.push(text);
    if (latest.length < 2 * LINES_IN_A_BATCH) return;
    this.batches.push(latest.join("\0"));
    this.latest = [];
  }

  private print(lines: string[]): void {
    for (let at = 0; at < lines.length; at += 2) {
      const numbers = item(lines, at);
      if (numbers === "") this.output.remark(item(lines, at + 1));
      else this.rows.printNumbers(item(lines, at + 1), numbers);
    }
  }
}

// Prints the rows and remarks of a run, and holds them back while the width of the columns is unknown.
//
// That width needs every file's size. A file that is open tells its size for less than its path does, so
// a large tree is first just counted, with its rows held here. Only a run that goes on for long releases
// them early, by examining the rest of the tree.

import { type Input, isUnsized } from "../inputs/input.ts";
import type { Source } from "../inputs/source.ts";
import type { Settings } from "../options/settings.ts";
import type { Counts } from "./layout.ts";
import type { Output } from "./output.ts";
import { Rows } from "./rows.ts";

/** A row, with its name as `text`; or, if it has no counts, a remark for standard error. */
interface HeldLine {
  text: string;
  counts: Counts | undefined;
}

export class HeldRows {
  readonly rows: Rows;
  isHolding = false;

  private readonly source: Source;
  private readonly output: Output;
  private held: HeldLine[] = [];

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
    if (this.isHolding) this.held.push({ text: name, counts });
    else this.rows.print(name, counts);
  }

  remark(message: string): void {
    if (this.isHolding) this.held.push({ text: message, counts: undefined });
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
    for (const { text, counts } of this.held) {
      if (counts === undefined) this.output.remark(text);
      else this.rows.print(text, counts);
    }
    this.held = [];
  }
}

// Turns each input's outcome into its row, errors and notes, and keeps the total.

import { reasonFor } from "../host/errors.ts";
import type { Input } from "../inputs/input.ts";
import { MODE_QUOTING, MODE_RECORDS, PAST_EXACT, SKIPPED_BINARY } from "../kernel/protocol.ts";
import { type Tally, widestLine } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { delimiterName, quotingName } from "../options/values.ts";
import { quotedValue } from "../text/escape.ts";
import { failureMessage, isRefusal, labelFor, reasonOf } from "./failures.ts";
import { addCounts, type Counts, type Layout, noCounts } from "./layout.ts";
import type { NotePrinter } from "./notes/printer.ts";
import type { Output } from "./output.ts";

function dialectOf({ delimiter, mode }: Tally): string {
  return `delimiter: ${quotedValue(delimiterName(delimiter))}; quoting: ${quotingName(mode & MODE_QUOTING)}`;
}

export class Report {
  private readonly settings: Settings;
  private readonly output: Output;
  private readonly layout: Layout;
  private readonly notes: NotePrinter;
  private readonly total: Counts = noCounts();
  private inputCount = 0;

  constructor(settings: Settings, output: Output, layout: Layout, notes: NotePrinter) {
    this.settings = settings;
    this.output = output;
    this.layout = layout;
    this.notes = notes;
  }

  counted(input: Input, tally: Tally): void {
    const notes = this.notes.notesFor(input, tally);
    if (tally.error === SKIPPED_BINARY) {
      this.notes.printFor(input, tally, notes);
      return;
    }
    if (isRefusal(tally.error)) {
      this.failed(input, tally.error, tally.signs);
      return;
    }
    const { settings } = this;
    const { words, chars, bytes } = tally;
    const lines = Math.max(tally.lines - settings.options.skippedRecords, 0);
    const counts = { lines, words, chars, bytes, width: widestLine(tally) };
    addCounts(this.total, counts);
    if (settings.options.total !== "only") this.layout.counted(input, counts, notes);
    if (settings.options.debug && (tally.mode & MODE_RECORDS) !== 0) {
      this.output.remark(`${labelFor(settings, input)}: debug: ${dialectOf(tally)}`);
    }
    if (tally.error !== 0) {
      this.failed(input, tally.error, tally.signs);
      return;
    }
    this.inputCount++;
    this.notes.printFor(input, tally, notes);
  }

  /** `error` is zero if the name itself was refused. */
  failed(input: Input, error: number, signs: number): void {
    const { settings } = this;
    const reason = error === 0 ? input.refusal : reasonOf(settings, input, error, signs);
    this.inputCount++;
    this.output.fail(error === 0 ? reason : failureMessage(settings, input, reason));
    this.layout.failed(input.name, reason);
  }

  /** A failure that is not an input's. */
  problem(name: string, message: string): void {
    this.output.fail(message);
    this.layout.failed(name, message);
  }

  finish(): void {
    this.notes.finish();
    if (this.total.bytes > Number.MAX_SAFE_INTEGER) {
      this.problem("total", `total: ${reasonFor(PAST_EXACT)}`);
    }
    this.layout.finished(this.total, this.inputCount);
  }
}

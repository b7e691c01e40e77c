// Turns each input's outcome into its row, errors and notes, and keeps the total.

import { EOVERFLOW, reasonFor } from "../host/errors.ts";
import type { Input } from "../inputs/input.ts";
import { type Tally, widestLine } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import type { Counts, Format } from "./format.ts";
import { notesFor } from "./notes.ts";
import type { Output } from "./output.ts";

/** The input's name as messages show it. */
export function labelFor(settings: Settings, input: Input): string {
  const name = input.origin === "implied stdin" ? "standard input" : input.name;
  return quotedIfNeeded(name, settings.locale);
}

export function failureMessage(settings: Settings, input: Input, error: number): string {
  return error === 0 ? input.refusal : `${labelFor(settings, input)}: ${reasonFor(error)}`;
}

export class Report {
  private readonly settings: Settings;
  private readonly output: Output;
  private readonly format: Format;
  private readonly total: Counts = { lines: 0, words: 0, chars: 0, bytes: 0, width: 0 };
  private inputCount = 0;

  constructor(settings: Settings, output: Output, format: Format) {
    this.settings = settings;
    this.output = output;
    this.format = format;
  }

  counted(input: Input, tally: Tally): void {
    const { settings, total } = this;
    const { lines, words, chars, bytes } = tally;
    const width = widestLine(tally);
    total.lines += lines;
    total.words += words;
    total.chars += chars;
    total.bytes += bytes;
    total.width = Math.max(total.width, width);
    if (settings.options.total !== "only") {
      this.format.counted(input, { lines, words, chars, bytes, width });
    }
    if (tally.error !== 0) {
      this.failed(input, tally.error);
      return;
    }
    this.inputCount++;
    if (!settings.showsNotes) return;
    for (const note of notesFor(settings.options, tally)) {
      this.output.remark(`${labelFor(settings, input)}: note: ${note}`);
    }
  }

  failed(input: Input, error: number): void {
    this.inputCount++;
    this.output.fail(failureMessage(this.settings, input, error));
    this.format.failed(input.name, error === 0 ? input.refusal : reasonFor(error));
  }

  /** A failure that is not an input's. */
  problem(name: string, message: string): void {
    this.output.fail(message);
    this.format.failed(name, message);
  }

  finish(): void {
    if (this.total.bytes > Number.MAX_SAFE_INTEGER) {
      this.problem("total", `total: ${reasonFor(EOVERFLOW)}`);
    }
    this.format.finished(this.total, this.inputCount);
  }
}

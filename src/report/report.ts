// Turns each input's outcome into its row, errors and notes, and keeps the total.

import { EOVERFLOW, reasonFor } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import type { Reading } from "../inputs/archive/reader.ts";
import type { Input } from "../inputs/input.ts";
import type { WalkLog } from "../inputs/walk/log.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import * as Next from "../kernel/protocol/next.ts";
import * as Status from "../kernel/protocol/status.ts";
import { type Tally, widestLine } from "../kernel/tally.ts";
import type { Settings } from "../options/settings.ts";
import { delimiterName, quotingName } from "../options/values.ts";
import { quotedValue } from "../text/escape.ts";
import { failureMessage, labelFor, reasonOf, reasonOfError } from "./failures.ts";
import { groupLayout } from "./groups.ts";
import type { HeldRows } from "./held-rows.ts";
import { jsonLayout } from "./json.ts";
import { addCounts, type Counts, type Layout, noCounts } from "./layout.ts";
import { NotePrinter } from "./notes/printer.ts";
import type { Output } from "./output.ts";
import { rowLayout } from "./rows.ts";

function dialectOf({ table }: Tally): string {
  return `delimiter: ${quotedValue(delimiterName(table.delimiter))}; quoting: ${quotingName(table.quoting)}`;
}

export class Report {
  private readonly settings: Settings;
  private readonly held: HeldRows;
  private readonly layout: Layout;
  private readonly notes: NotePrinter;
  private readonly total: Counts = noCounts();
  private inputCount = 0;

  constructor(host: Host, settings: Settings, log: WalkLog, held: HeldRows, output: Output) {
    const { options } = settings;
    const layout = options.json
      ? jsonLayout(options, output)
      : rowLayout(held.rows, (name, counts) => held.row(name, counts));
    this.settings = settings;
    this.held = held;
    this.layout =
      options.group === undefined ? layout : groupLayout(host, options.group, log, layout);
    this.notes = new NotePrinter(settings, held, host.files, log);
  }

  start(): void {
    this.layout.started();
  }

  counted(input: Input, tally: Tally): void {
    const notes = this.notes.notesFor(input, tally);
    if (tally.next === Next.SKIP) {
      this.notes.printFor(input, tally, notes);
      return;
    }
    if (tally.status === Status.REFUSED) {
      this.fail(input, reasonOf(this.settings, input, tally.status, tally.detail, tally.signs));
      return;
    }
    const { settings } = this;
    const { words, chars, bytes } = tally;
    const lines = Math.max(tally.lines - settings.options.skippedRecords, 0);
    const counts = { lines, words, chars, bytes, width: widestLine(tally) };
    addCounts(this.total, counts);
    if (settings.options.total !== "only") this.layout.counted(input, counts, notes);
    if (settings.options.debug && (tally.mode & Mode.RECORDS) !== 0) {
      this.held.remark(`${labelFor(settings, input)}: debug: ${dialectOf(tally)}`);
    }
    if (tally.status !== Status.OK) {
      this.fail(input, reasonOf(this.settings, input, tally.status, tally.detail, tally.signs));
      return;
    }
    this.inputCount++;
    this.notes.printFor(input, tally, notes);
  }

  /** `error` is zero if the name itself was refused. */
  failed(input: Input, error: number): void {
    if (error !== 0) {
      this.fail(input, reasonOfError(this.settings, error));
      return;
    }
    if (input.origin === "entry") {
      this.fail(input, input.refusal);
      return;
    }
    this.inputCount++;
    this.problem(input.name, input.refusal);
  }

  leftArchive(input: Input, reading: Reading): void {
    const { status, detail, problem } = reading;
    const reason =
      status === Status.OK ? problem : reasonOf(this.settings, input, status, detail, 0);
    if (reason === "") this.notes.printForArchive(input, reading);
    // Its entries have stood for it among the inputs.
    else if (reading.entries > 0) this.tellOf(input, reason);
    else this.fail(input, reason);
  }

  /** A failure that is not an input's. */
  problem(name: string, message: string): void {
    this.held.fail(message);
    this.layout.failed(name, message);
  }

  finish(): void {
    this.notes.finish();
    if (this.total.bytes > Number.MAX_SAFE_INTEGER) {
      this.problem("total", `total: ${reasonFor(EOVERFLOW)}`);
    }
    this.layout.finished(this.total, this.inputCount);
  }

  private fail(input: Input, reason: string): void {
    this.inputCount++;
    this.tellOf(input, reason);
  }

  private tellOf(input: Input, reason: string): void {
    this.held.fail(failureMessage(this.settings, input, reason));
    this.layout.failed(input.name, reason);
  }
}

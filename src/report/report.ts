// Turns each input's outcome into its row, errors and notes, and keeps the total.

import { Receiver } from "../count/receiver.ts";
import { EOVERFLOW, reasonFor } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import type { ArchiveState } from "../inputs/archive/reader.ts";
import type { Input, Miss } from "../inputs/input.ts";
import type { WalkLog } from "../inputs/walk/log.ts";
import { type Tally, widestLine } from "../jobs/tally.ts";
import * as Mode from "../kernel/protocol/mode.ts";
import * as Next from "../kernel/protocol/next.ts";
import * as Status from "../kernel/protocol/status.ts";
import type { Settings } from "../options/settings.ts";
import { delimiterName, quotingName } from "../options/values.ts";
import { quotedValue } from "../text/escape.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { addCounts, type Counts, type Group, noCounts } from "./counts.ts";
import { whyUnexpected } from "./expectation.ts";
import { failureMessage, labelFor, reasonOf, reasonOfError, shownName } from "./failures.ts";
import { addToGroup, groupOf, inNameOrder } from "./groups.ts";
import type { HeldRows } from "./held-rows.ts";
import { Json } from "./json.ts";
import type { Note } from "./notes/note.ts";
import { Notes } from "./notes/notes.ts";
import type { Output } from "./output.ts";

function dialectOf({ table }: Tally): string {
  return `delimiter: ${quotedValue(delimiterName(table.delimiter))}; quoting: ${quotingName(table.quoting)}`;
}

export class Report extends Receiver {
  private readonly host: Host;
  private readonly settings: Settings;
  private readonly log: WalkLog;
  private readonly held: HeldRows;
  private readonly output: Output;
  private readonly json: Json | undefined;
  private readonly notes: Notes;
  private readonly groups = new Map<string, Group>();
  private readonly total: Counts = noCounts();
  private inputCount = 0;

  constructor(host: Host, settings: Settings, log: WalkLog, held: HeldRows, output: Output) {
    super();
    this.host = host;
    this.settings = settings;
    this.log = log;
    this.held = held;
    this.output = output;
    this.json = settings.options.json ? new Json(settings.options, output) : undefined;
    this.notes = new Notes(host, settings, held, log);
  }

  start(): void {
    this.json?.start();
  }

  reading(input: Input, fd: number): void {
    if (input.info.kind === "other") this.output.progress.startStream(fd);
  }

  counted(input: Input, tally: Tally): void {
    if (input.origin !== "entry") this.output.progress.endStream();
    const notes = this.notes.find(input, tally);
    if (tally.next === Next.SKIP) {
      this.notes.giveFor(input, tally, notes);
      return;
    }
    if (tally.status === Status.REFUSED) {
      this.fail(input, reasonOf(this.settings, input, tally.status, tally.detail, tally.signs));
      return;
    }
    const { settings } = this;
    const { words, chars, bytes } = tally;
    const isCsv = (tally.mode & Mode.RECORDS) !== 0;
    const lines = isCsv ? Math.max(tally.lines - settings.options.skippedRecords, 0) : tally.lines;
    const counts = { files: 1, lines, words, chars, bytes, width: widestLine(tally) };
    addCounts(this.total, counts);
    if (settings.options.total !== "only") this.addRow(input, counts, notes);
    if (settings.options.debug && isCsv) {
      this.held.remark(`${labelFor(settings, input)}: debug: ${dialectOf(tally)}`);
    }
    if (tally.status !== Status.OK) {
      this.fail(input, reasonOf(this.settings, input, tally.status, tally.detail, tally.signs));
      return;
    }
    this.inputCount++;
    this.notes.giveFor(input, tally, notes);
  }

  /** `error` is zero if the name itself was refused. */
  failed(input: Input, error: number): void {
    this.inputCount++;
    if (error !== 0) this.tellOf(input, reasonOfError(this.settings, error));
    else if (input.origin === "entry") this.tellOf(input, input.refusal);
    else this.problem(input.name, input.refusal);
  }

  missed(input: Input, miss: Miss): void {
    this.notes.giveForMiss(input, miss);
  }

  leftArchive(input: Input, state: ArchiveState): void {
    const { status, detail, problem } = state;
    if (input.origin !== "entry") this.output.progress.endStream();
    const reason =
      status === Status.OK ? problem : reasonOf(this.settings, input, status, detail, 0);
    this.notes.withdrawFor(input);
    this.notes.giveForArchive(input, state, reason === "");
    if (reason === "") return;
    // Its entries have stood for it among the inputs.
    if (state.entries > 0) this.tellOf(input, reason);
    else this.fail(input, reason);
  }

  finished(input: Input, size: number): void {
    this.notes.withdrawFor(input);
    this.held.finished(input, size);
  }

  /** A failure that is not an input's. */
  problem(name: string, message: string): void {
    this.held.fail(message);
    this.json?.addError(name, message);
  }

  finish(): void {
    const causes = this.notes.finish();
    if (this.settings.options.strict && causes.length > 0) this.output.failsCheck = true;
    if (this.total.bytes > Number.MAX_SAFE_INTEGER) {
      this.problem("total", `total: ${reasonFor(EOVERFLOW)}`);
    }
    const { json, total } = this;
    total.files += this.log.filesOnlyCounted;
    const { rows } = this.held;
    const groups = this.settings.options.group === undefined ? undefined : inNameOrder(this.groups);
    const isTotalHeld = total.files === 0 || this.settings.options.total === "only";
    if (json !== undefined) {
      if (groups !== undefined) json.printGroups(groups);
      json.finish(total, isTotalHeld, causes);
    } else {
      if (groups !== undefined) rows.printGroups(groups, total);
      rows.printTotal(total, groups?.length ?? this.inputCount);
    }
    if (groups !== undefined) for (const { name, counts } of groups) this.holdToRange(name, counts);
    if (isTotalHeld) this.holdToRange("total", total);
  }

  private addRow(input: Input, counts: Counts, notes: Note[]): void {
    const { json } = this;
    const { group } = this.settings.options;
    if (group !== undefined) {
      addToGroup(this.groups, groupOf(this.host, group, input, this.log), counts);
      return;
    }
    if (json !== undefined) json.printFile(input.name, counts, this.notes.codesOf(notes));
    else this.held.row(input.origin === "implied stdin" ? "" : input.name, counts);
    if (this.settings.options.expected !== undefined) this.holdToRange(shownName(input), counts);
  }

  private holdToRange(name: string, counts: Counts): void {
    const reason = whyUnexpected(this.settings.options, counts);
    if (reason === "") return;
    this.output.failsCheck = true;
    this.held.remark(`${quotedIfNeeded(name, this.settings.locale)}: ${reason}`);
  }

  private fail(input: Input, reason: string): void {
    this.inputCount++;
    this.tellOf(input, reason);
  }

  private tellOf(input: Input, reason: string): void {
    this.held.fail(failureMessage(this.settings, input, reason));
    this.json?.addError(input.name, reason);
  }
}

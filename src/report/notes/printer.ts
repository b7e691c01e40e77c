// Prints notes without letting them flood a run over many files.

import { type Files, STDERR } from "../../host/host.ts";
import { promisesPacking } from "../../inputs/archive/endings.ts";
import type { Reading } from "../../inputs/archive/reader.ts";
import { type Input, isFound } from "../../inputs/input.ts";
import { MOST_FOR_A_CAUSE } from "../../inputs/unfiltered-names.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import * as Format from "../../kernel/protocol/format.ts";
import * as Mode from "../../kernel/protocol/mode.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Tally } from "../../kernel/tally.ts";
import type { Settings } from "../../options/settings.ts";
import { quotedIfNeeded } from "../../text/shell-quote.ts";
import { labelFor } from "../failures.ts";
import type { HeldRows } from "../held-rows.ts";
import { hardLinksNote, noEndBlocksNote } from "./archives.ts";
import { noEffectNote, noOperandNote, openLineNote } from "./content.ts";
import { cluesIn, FORMAT, type InputNote, NAME, type Note } from "./note.ts";
import { inputNotes } from "./table.ts";
import { NOT_FILTERED, treeNotes } from "./trees.ts";

const NO_NOTES: Note[] = [];

/** It is a class because scriptc may copy a record as it is passed on, and so lose a change to it. */
class Cause {
  readonly code: string;
  inputs = 1;
  /** The last input that it was printed for. */
  lastLabel = "";

  constructor(code: string) {
    this.code = code;
  }
}

export class NotePrinter {
  private readonly settings: Settings;
  private readonly held: HeldRows;
  private readonly files: Files;
  private readonly log: WalkLog;
  private readonly causes: Cause[] = [];
  private table: InputNote[] = [];
  private mayNoteOpenLine = true;

  constructor(settings: Settings, held: HeldRows, files: Files, log: WalkLog) {
    this.settings = settings;
    this.held = held;
    this.files = files;
    this.log = log;
  }

  notesFor(input: Input, tally: Tally): Note[] {
    const { settings } = this;
    if (!settings.showsNotes || tally.status !== Status.OK) return NO_NOTES;
    const isMisnamed =
      settings.options.decompress && tally.unpackedFormat === 0 && promisesPacking(input.name);
    // Bytes are bytes whatever they hold, so -zc gets notes only on what it failed to unpack.
    const isMissed =
      tally.next === Next.SKIP || (isMisnamed && tally.looksLike === Format.LFS_POINTER);
    const ignored = (settings.mode & Mode.TELL_FORMAT) !== 0 && !isMissed ? FORMAT : 0;
    const found = (cluesIn(tally) & ~ignored) + (isMisnamed ? NAME : 0);
    if (found === 0) return NO_NOTES;
    // The note on that directory says enough.
    if (this.log.isInVcsDirectory(input)) return NO_NOTES;
    if (this.table.length === 0) this.table = inputNotes();
    const subject = { settings, input, tally };
    const notes: Note[] = [];
    for (const { code, clues, say } of this.table) {
      const text = (clues & found) === 0 ? "" : say(subject);
      if (text !== "") notes.push({ code, text });
    }
    return notes;
  }

  /** `notes` are what `notesFor` gave. */
  printFor(input: Input, tally: Tally, notes: Note[]): void {
    const { settings } = this;
    for (const { code, text } of notes) this.print(code, labelFor(settings, input), text);
    if (!settings.showsNotes || notes.length > 0) return;
    if (settings.options.recursive && input.origin === "implied stdin") {
      const { code, say } = noOperandNote();
      const text = say({ settings, input, tally });
      if (text !== "") this.print(code, labelFor(settings, input), text);
    }
    if (!this.mayNoteOpenLine || tally.signs === 0 || isFound(input)) return;
    const { code, say } = openLineNote();
    const text = say({ settings, input, tally });
    if (text === "") return;
    this.mayNoteOpenLine = false;
    if (this.files.isTerminal(STDERR)) this.print(code, labelFor(settings, input), text);
  }

  /** An archive has no row, so these are not in the JSON. */
  printForArchive(input: Input, { hasHardLinks, lacksEndBlocks }: Reading): void {
    const { settings } = this;
    if (!settings.showsNotes || !(hasHardLinks || lacksEndBlocks)) return;
    const label = labelFor(settings, input);
    const links = hardLinksNote();
    const ending = noEndBlocksNote();
    if (hasHardLinks) this.print(links.code, label, links.text);
    if (lacksEndBlocks) this.print(ending.code, label, ending.text);
  }

  private printForTrees(): void {
    const { log } = this;
    for (const { code, isForTerminal, say } of treeNotes()) {
      const remarks = say(log, this.settings);
      if (remarks.length === 0 || (isForTerminal && !this.files.isTerminal(STDERR))) continue;
      for (const { about, text } of remarks) {
        this.print(code, quotedIfNeeded(about, this.settings.locale), text);
      }
    }
  }

  /** Prints the notes on the run as a whole. */
  finish(): void {
    const { settings, log } = this;
    if (!settings.showsNotes) return;
    if (!log.isEmpty()) this.printForTrees();
    if (!settings.options.lines) {
      const { text } = noEffectNote(settings.options);
      if (text !== "") this.held.remark(`note: ${text}`);
    }
    for (const { code, inputs, lastLabel } of this.causes) {
      // Only the first few of those names were kept.
      const others = (code === NOT_FILTERED ? log.unfiltered.count : inputs) - MOST_FOR_A_CAUSE;
      if (others <= 0) continue;
      const subject = others === 1 ? "1 other input has" : `${others} other inputs have`;
      this.held.remark(`note: ${subject} the same cause as ${lastLabel} (${code})`);
    }
  }

  private counting(code: string): Cause {
    for (const cause of this.causes) {
      if (cause.code !== code) continue;
      cause.inputs++;
      return cause;
    }
    const cause = new Cause(code);
    this.causes.push(cause);
    return cause;
  }

  private print(code: string, label: string, text: string): void {
    const cause = this.counting(code);
    if (cause.inputs > MOST_FOR_A_CAUSE) return;
    cause.lastLabel = label;
    this.held.remark(`${label}: note: ${text}`);
  }
}

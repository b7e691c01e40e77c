// Every note is handed to this one place, which counts it, prints it, and keeps it for the JSON and the status.

import type { Host } from "../../host/host.ts";
import { depthOf } from "../../inputs/archive/entry.ts";
import type { ArchiveState } from "../../inputs/archive/reader.ts";
import { SeenPaths } from "../../inputs/archive/seen-paths.ts";
import { type Input, isFound, type Miss } from "../../inputs/input.ts";
import { MOST_FOR_A_CAUSE } from "../../inputs/unfiltered-names.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import { pathKey } from "../../inputs/walk/paths.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { Settings } from "../../options/settings.ts";
import { item } from "../../text/item.ts";
import { quotedIfNeeded } from "../../text/shell-quote.ts";
import { shownName } from "../failures.ts";
import type { HeldRows } from "../held-rows.ts";
import { archiveNotes } from "./archives.ts";
import { type Note, noteOn } from "./note.ts";
import { cluesFor, notesFor } from "./table.ts";
import { giveTreeNotes, missNote, NOT_FILTERED, operandNotes } from "./trees.ts";

const NO_NOTES: Note[] = [];

/** A streamed list may yet name a file that was left out. So many of those notes wait for its end. */
const MOST_WAITING = 4096;

const LINE_OPTIONS = ["--skip-blank", "--comment", "--skip-header", "--jsonl"];

/** The notes of one code. It is a class because scriptc may copy a record as it is passed on, and so lose a change to it. */
export class Cause {
  readonly code: string;
  /** How many there have been, and the last name that one was printed under. */
  given = 0;
  lastLabel = "";
  /** How many of them count for the JSON and the status, and the first of those. */
  kept = 0;
  name = "";
  text = "";

  constructor(code: string) {
    this.code = code;
  }
}

export class Notes {
  private readonly host: Host;
  private readonly settings: Settings;
  private readonly held: HeldRows;
  private readonly log: WalkLog;
  private readonly causes = new Map<string, Cause>();
  /** By the key of the file that was left out. */
  private readonly waiting = new Map<string, Note>();
  /** Of the entries of the archives in hand, from the outermost in. */
  private readonly seen: SeenPaths[] = [];

  constructor(host: Host, settings: Settings, held: HeldRows, log: WalkLog) {
    this.host = host;
    this.settings = settings;
    this.held = held;
    this.log = log;
  }

  /** Those that apply to an input that has been read. Pass them to `giveFor` once it has its row. */
  find(input: Input, tally: Tally): Note[] {
    const { settings } = this;
    if (!settings.looksForNotes || tally.status !== Status.OK) return NO_NOTES;
    const clues = cluesFor(settings, input, tally);
    // The note on that directory says enough.
    if (clues === 0 || this.log.isInVcsDirectory(input)) return NO_NOTES;
    return notesFor({ settings, input, tally }, clues);
  }

  /** The codes for a file's own list in the JSON. */
  codesOf(notes: Note[]): string[] {
    return notes.filter((note) => this.isKept(note)).map((note) => note.code);
  }

  giveFor(input: Input, tally: Tally, notes: Note[]): void {
    if (!this.settings.looksForNotes) return;
    if (tally.next === Next.SKIP) {
      for (const note of notes) this.giveForLeftOut(input, note);
      return;
    }
    for (const note of notes) this.give(note, shownName(input));
    if (input.origin === "entry") this.rememberEntry(input);
  }

  giveForMiss(input: Input, miss: Miss): void {
    if (this.settings.looksForNotes && miss.code !== "")
      this.giveForLeftOut(input, missNote(input, miss, this.settings.locale));
  }

  /** `isWhole` is false if it has failed. */
  giveForArchive(input: Input, state: ArchiveState, isWhole: boolean): void {
    const depth = depthOf(input.entry);
    let hasRepeat = false;
    // An archive that has ended early may have left inner ones unfinished.
    for (let inner = this.seen.length - 1; inner >= depth; inner--)
      hasRepeat = item(this.seen, inner).endArchive();
    const { operand } = state;
    if (!this.settings.looksForNotes || !isWhole) return;
    if (input.origin === "entry") this.rememberEntry(input);
    const notes = archiveNotes(input.name, state, hasRepeat);
    for (const note of operand === undefined ? notes : notes.concat(operandNotes(operand)))
      this.give(note, shownName(input));
  }

  /** Call it for every input that has had its turn. If it was named, it was not left out after all. */
  withdrawFor(input: Input): void {
    if (this.waiting.size > 0 && !isFound(input))
      this.waiting.delete(pathKey(this.host, input.name));
  }

  /** Gives the notes on the run as a whole. Returns the causes for the JSON and the status, in byte order of their codes. */
  finish(): Cause[] {
    const { settings, log } = this;
    if (!settings.looksForNotes) return [];
    for (const note of this.waiting.values()) this.give(note, note.name);
    if (!log.isEmpty()) giveTreeNotes(log, settings, (note) => this.give(note, note.name));
    if (!settings.options.lines) this.giveForUnusedOptions();
    if (this.causes.size === 0) return [];
    const causes = [...this.causes.values()];
    for (const cause of causes) {
      // Only the first few of those names were kept.
      if (cause.code === NOT_FILTERED) cause.given = log.unfiltered.count;
      if (cause.code === NOT_FILTERED) cause.kept = cause.given;
      const others = cause.given - MOST_FOR_A_CAUSE;
      const subject = others === 1 ? "1 other input has" : `${others} other inputs have`;
      const text = `${subject} the same cause as ${cause.lastLabel} (${cause.code})`;
      if (others > 0) this.print("", cause.code, text);
    }
    return causes
      .filter((cause) => cause.kept > 0)
      .sort((left, right) => (left.code < right.code ? -1 : 1));
  }

  private rememberEntry({ name, entry }: Input): void {
    const { seen } = this;
    const depth = depthOf(entry);
    while (seen.length < depth) seen.push(new SeenPaths(this.host.queue));
    item(seen, depth - 1).add(name);
  }

  private giveForUnusedOptions(): void {
    const { given } = this.settings.options;
    const unused = LINE_OPTIONS.filter((name) => given.some((each) => each.startsWith(name)));
    const subject = `${unused.join(" and ")} ${unused.length === 1 ? "changes" : "change"}`;
    const text = `${subject} only the lines column, which is not shown; try -l`;
    if (unused.length > 0) this.give(noteOn("", "no-effect", text), "");
  }

  private giveForLeftOut(input: Input, note: Note): void {
    const { log, waiting } = this;
    if (log.namedFile(input) !== undefined || !this.isWanted(note)) return;
    const mayBeNamedLater = log.isStreamed && input.origin === "directory";
    if (mayBeNamedLater && waiting.size < MOST_WAITING)
      waiting.set(pathKey(this.host, input.name), note);
    else this.give(note, input.name);
  }

  private isWanted({ code, isHint }: Note): boolean {
    const { looksForHints, options } = this.settings;
    return (looksForHints || !isHint) && !options.allowed.includes(code);
  }

  /** The JSON must not depend on a terminal, so it has the hints only under --strict. */
  private isKept(note: Note): boolean {
    return this.isWanted(note) && (this.settings.options.strict || !note.isHint);
  }

  /** `shown` is the name that it is printed under. */
  private give(note: Note, shown: string): void {
    const { code, name, text } = note;
    const { locale, options } = this.settings;
    if (!this.isWanted(note)) return;
    const cause = this.causes.get(code) ?? new Cause(code);
    if (cause.given === 0) this.causes.set(code, cause);
    // Open lines are common, and one such hint is enough for a person.
    else if (code === "open-line" && !options.strict) return;
    if (this.isKept(note) && cause.kept++ === 0) {
      cause.name = name;
      cause.text = text;
    }
    if (++cause.given > MOST_FOR_A_CAUSE) return;
    cause.lastLabel = code === "no-effect" ? "" : quotedIfNeeded(shown, locale);
    this.print(cause.lastLabel, code, text);
  }

  private print(label: string, code: string, text: string): void {
    const { quiet, strict } = this.settings.options;
    const note = strict ? `note [${code}]: ${text}` : `note: ${text}`;
    if (!quiet) this.held.remark(label === "" ? note : `${label}: ${note}`);
  }
}

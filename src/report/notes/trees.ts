// Notes for when the files that a run chose are probably not the ones that the user meant.

import { hasArchiveEnding } from "../../inputs/archive/endings.ts";
import type { Input, Miss } from "../../inputs/input.ts";
import { listName } from "../../inputs/operands.ts";
import type { UnfilteredName } from "../../inputs/unfiltered-names.ts";
import {
  BY_EXCLUDE,
  BY_GITIGNORE,
  BY_INCLUDE,
  BY_LINK,
  BY_NO_RECURSION,
  BY_SKIP_BINARY,
  type DirectoryOperand,
} from "../../inputs/walk/directory-operand.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import type { Settings } from "../../options/settings.ts";
import { hasBareComma } from "../../text/braces.ts";
import { quotedIfNeeded } from "../../text/shell-quote.ts";
import { shellWord } from "../../text/shell-words.ts";
import { type Note, noteOn } from "./note.ts";

export const NOT_FILTERED = "not-filtered";

const SUBDIRECTORIES = "its subdirectories were left out; try -r";

function optionFor(reason: number): string {
  if (reason === BY_INCLUDE) return "--include";
  if (reason === BY_EXCLUDE) return "--exclude";
  return reason === BY_GITIGNORE ? "--gitignore" : "-I";
}

/** Why a directory gave no file; "" if it gave one, or had none to give. */
function whyNothing(directory: DirectoryOperand): string {
  if (directory.hasGivenAny() || directory.isShared) return "";
  const options: string[] = [];
  for (let reason = BY_INCLUDE; reason <= BY_SKIP_BINARY; reason++) {
    if (directory.hasLeftOut(reason)) options.push(optionFor(reason));
  }
  const reasons =
    options.length === 0 ? [] : [`${options.join(" and ")} passed over what it holds`];
  if (directory.hasLeftOut(BY_NO_RECURSION)) reasons.push(SUBDIRECTORIES);
  if (directory.hasLeftOut(BY_LINK))
    reasons.push("links to directories are not followed; name them instead");
  return reasons.join(", and ");
}

function unnamedFiles(log: WalkLog, settings: Settings): Note[] {
  const adding = log
    .allDirectories()
    .find((directory) => directory.given > directory.failed + directory.skipped + directory.named);
  // To name an archive too is the way to have it entered, and is no sign of a list from find.
  if (Math.min(log.overlaps, log.fileNames) <= log.foundArchiveNames || adding === undefined)
    return [];
  // Only a streamed list can count a file again, but the user cannot tell which lists are streamed.
  const again =
    listName(settings) === undefined ? "" : ", or again if they came before it in a piped list";
  const text = `this directory's files were counted even if they were not named${again}`;
  const mend = "to count only what is named, leave directories out, as find -type f does";
  return [noteOn(adding.path, "unnamed-files", `${text}; ${mend}`)];
}

function unfilteredText(
  { reason, directory, isDirectory }: UnfilteredName,
  settings: Settings,
): string {
  const what =
    directory === "" ? "this" : `the directory ${quotedIfNeeded(directory, settings.locale)}`;
  const start = `${optionFor(reason)} would pass over ${what}`;
  const isForDirectory = isDirectory || directory !== "";
  if (listName(settings) === undefined) {
    const instead =
      directory !== "" ? "that directory's parent" : isDirectory ? "its parent" : "its directory";
    return `${start}, but ${directory === "" ? "it" : "this"} was named; name ${instead} instead`;
  }
  const mend = isForDirectory
    ? "leave it out of the list, or list only the parent"
    : "leave it out of the list";
  return `${start}, but filters do not choose among the names in a list; ${mend}`;
}

function unmatchedGlob(glob: string, settings: Settings): Note {
  const note = noteOn(glob, "unmatched-glob", "this glob matched nothing in any directory");
  if (!hasBareComma(glob)) return note;
  const option = settings.options.includes.includes(glob) ? "--include" : "--exclude";
  const braced = shellWord(`{${glob.split(", ").join(",")}}`, settings.locale);
  const text = `this glob matched nothing, and a list needs braces; in its place, try ${option} ${braced}`;
  return { ...note, text, isHint: false };
}

/** For a directory in which git or its like keeps its own files. */
function vcsNote(path: string): Note {
  const name = path.slice(path.lastIndexOf("."));
  const text =
    name === ".git"
      ? "git's own files were counted too; try --gitignore"
      : `version control's own files were counted too; try --exclude ${name}`;
  return noteOn(path, `${name.slice(1)}-directory`, text);
}

/** For a directory or an archive that was named. */
export function operandNotes(directory: DirectoryOperand): Note[] {
  const why = whyNothing(directory);
  if (why !== "") return [noteOn(directory.path, "no-files", `no file was counted: ${why}`)];
  if (!directory.hasLeftOut(BY_NO_RECURSION)) return [];
  return [noteOn(directory.path, "subdirectories", SUBDIRECTORIES)];
}

export function missNote({ name, origin }: Input, { code, include }: Miss, locale: number): Note {
  const passed = "but --include passed over it";
  const mend = include === "" ? "" : `try --include ${shellWord(include, locale)}`;
  const option = origin === "entry" ? "try -A" : "try -a";
  const entering = hasArchiveEnding(name) ? option : "extract it first";
  if (code === "needs-unpacker")
    return noteOn(name, code, "is a sparse entry, and was passed over; extract it first");
  if (code === "not-included")
    return noteOn(name, code, `may hold what was asked for, ${passed}; ${mend || entering}`);
  if (include !== "") return noteOn(name, code, `would match in another case, ${passed}; ${mend}`);
  return noteOn(name, code, `is a zip, ${passed}; ${origin === "entry" ? option : "name it too"}`);
}

/** Gives those that can be told only once the walks have ended. */
export function giveTreeNotes(log: WalkLog, settings: Settings, give: (note: Note) => void): void {
  for (const note of unnamedFiles(log, settings)) give(note);
  for (const name of log.unfiltered.first())
    give(noteOn(name.operand, NOT_FILTERED, unfilteredText(name, settings)));
  for (const directory of log.allDirectories())
    for (const note of operandNotes(directory)) give(note);
  for (const glob of log.unmatchedGlobs) give(unmatchedGlob(glob, settings));
  for (const path of log.vcsDirectories) give(vcsNote(path));
}

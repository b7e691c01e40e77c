// Notes for when the files that a run chose are probably not the ones that the user meant.

import { listName } from "../../inputs/operands.ts";
import type { UnfilteredName } from "../../inputs/unfiltered-names.ts";
import {
  BY_EXCLUDE,
  BY_GITIGNORE,
  BY_INCLUDE,
  BY_NO_RECURSION,
  BY_SKIP_BINARY,
  type DirectoryOperand,
} from "../../inputs/walk/directory-operand.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import type { Settings } from "../../options/settings.ts";
import { hasBareComma } from "../../text/braces.ts";
import { quotedIfNeeded } from "../../text/shell-quote.ts";
import { shellWord } from "../../text/shell-words.ts";
import type { Remark, TreeNote } from "./note.ts";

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
  return reasons.join(", and ");
}

function unnamedFiles(log: WalkLog, settings: Settings): Remark[] {
  const adding = log
    .allDirectories()
    .find((directory) => directory.given > directory.failed + directory.skipped + directory.named);
  if (!log.hasOverlap || !log.hasNamedFiles || adding === undefined) return [];
  // Only a streamed list can count a file again, but the user cannot tell which lists are streamed.
  const again =
    listName(settings) === undefined ? "" : ", or again if they came before it in a piped list";
  const text = `this directory's files were counted even if they were not named${again}`;
  return [
    {
      about: adding.path,
      text: `${text}; to count only what is named, leave directories out, as find -type f does`,
    },
  ];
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

function unfilteredRemarks(log: WalkLog, settings: Settings): Remark[] {
  return log.unfiltered.first().map((name) => ({
    about: name.operand,
    text: unfilteredText(name, settings),
  }));
}

function bracedGlob(glob: string, settings: Settings): Remark {
  const option = settings.options.includes.includes(glob) ? "--include" : "--exclude";
  const braced = shellWord(`{${glob.split(", ").join(",")}}`, settings.locale);
  return {
    about: glob,
    text: `this glob matched nothing, and a list needs braces; in its place, try ${option} ${braced}`,
  };
}

/** For the directory in which git or its like keeps its own files. */
function vcsNote(name: string, text: string): TreeNote {
  return {
    code: `${name.slice(1)}-directory`,
    isForTerminal: false,
    say: (log, _settings) =>
      log.vcsDirectories.filter((path) => path.endsWith(name)).map((about) => ({ about, text })),
  };
}

function otherVcsNote(name: string): TreeNote {
  return vcsNote(name, `version control's own files were counted too; try --exclude ${name}`);
}

export function treeNotes(): TreeNote[] {
  return [
    { code: "unnamed-files", isForTerminal: false, say: unnamedFiles },
    { code: NOT_FILTERED, isForTerminal: false, say: unfilteredRemarks },
    {
      code: "no-files",
      isForTerminal: false,
      say: (log, _settings) =>
        log
          .allDirectories()
          .concat(log.emptyArchives)
          .filter((directory) => whyNothing(directory) !== "")
          .map((directory) => ({
            about: directory.path,
            text: `no file was counted: ${whyNothing(directory)}`,
          })),
    },
    {
      code: "subdirectories",
      isForTerminal: true,
      say: (log, _settings) =>
        log
          .allDirectories()
          .filter(
            (directory) => directory.hasLeftOut(BY_NO_RECURSION) && whyNothing(directory) === "",
          )
          .map((directory) => ({ about: directory.path, text: SUBDIRECTORIES })),
    },
    {
      code: "unmatched-glob",
      // Off a terminal, only those with a comma are watched.
      isForTerminal: false,
      say: (log, settings) =>
        log.unmatchedGlobs.map((about) =>
          hasBareComma(about)
            ? bracedGlob(about, settings)
            : { about, text: "this glob matched nothing in any directory" },
        ),
    },
    vcsNote(".git", "git's own files were counted too; try --gitignore"),
    otherVcsNote(".svn"),
    otherVcsNote(".hg"),
    otherVcsNote(".jj"),
  ];
}

// Says when the files that a walk chose are probably not the ones that the user meant.

import {
  BY_EXCLUDE,
  BY_GITIGNORE,
  BY_INCLUDE,
  BY_NO_RECURSION,
  BY_SKIP_BINARY,
  type Visit,
} from "../../inputs/walk/log.ts";
import type { TreeNote } from "./note.ts";

const SUBDIRECTORIES = "its subdirectories were left out; try -r";

function whyNothing(causes: number): string {
  const options: string[] = [];
  if ((causes & BY_INCLUDE) !== 0) options.push("--include");
  if ((causes & BY_EXCLUDE) !== 0) options.push("--exclude");
  if ((causes & BY_GITIGNORE) !== 0) options.push("--gitignore");
  if ((causes & BY_SKIP_BINARY) !== 0) options.push("-I");
  const reasons =
    options.length === 0 ? [] : [`${options.join(" and ")} passed over what it holds`];
  if ((causes & BY_NO_RECURSION) !== 0) reasons.push(SUBDIRECTORIES);
  return `no file was counted: ${reasons.join(", and ")}`;
}

function gaveNothing({ given, skipped, causes }: Visit): boolean {
  return given === skipped && causes !== 0;
}

/** For the directory in which git or its like keeps its own files. */
function storeNote(store: string, text: string): TreeNote {
  return {
    code: `${store.slice(1)}-directory`,
    isForTerminal: false,
    say: (log) =>
      log.stores.filter((path) => path.endsWith(store)).map((about) => ({ about, text })),
  };
}

function otherStoreNote(store: string): TreeNote {
  return storeNote(store, `version control's own files were counted too; try --exclude ${store}`);
}

export function treeNotes(): TreeNote[] {
  return [
    {
      code: "no-files",
      isForTerminal: false,
      say: (log) =>
        log.visits
          .filter((visit) => gaveNothing(visit))
          .map((visit) => ({ about: visit.operand, text: whyNothing(visit.causes) })),
    },
    {
      code: "subdirectories",
      isForTerminal: true,
      say: (log) =>
        log.visits
          .filter((visit) => !gaveNothing(visit) && (visit.causes & BY_NO_RECURSION) !== 0)
          .map((visit) => ({ about: visit.operand, text: SUBDIRECTORIES })),
    },
    {
      code: "unmatched-glob",
      isForTerminal: true,
      say: (log) =>
        log
          .unmatchedGlobs()
          .map((about) => ({ about, text: "this glob matched nothing in any directory" })),
    },
    storeNote(".git", "git's own files were counted too; try --gitignore"),
    otherStoreNote(".svn"),
    otherStoreNote(".hg"),
    otherStoreNote(".jj"),
  ];
}

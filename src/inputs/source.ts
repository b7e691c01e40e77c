// Where a run's names come from: the command line, a list read whole, or a list streamed.

import { reasonFor } from "../host/errors.ts";
import { type Host, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { alwaysQuoted, quotedIfNeeded } from "../text/shell-quote.ts";
import type { Inputs } from "./input.ts";
import { NameList } from "./name-list.ts";
import { examineAll, inputsFor, listName, type Names } from "./operands.ts";
import { type Survey, surveyInputs, unsurveyed } from "./survey.ts";
import { expanded } from "./wildcards.ts";

/** wc streams a longer list, and its columns show that it did. */
const LARGEST_WHOLE_LIST = 10 * 1024 * 1024;

/** Enough to be worth sharing among threads. */
const NAMES_AT_ONCE = 4096;

export interface Source {
  survey: Survey;
  /** Once the inputs have run out: what went wrong with the list, as a message; or "". */
  problem: () => string;
  /** The list could not be opened, so there is nothing to report on. */
  isMissing: boolean;
  /** Once the inputs have run out: the .git directories that some were found in. */
  gitDirectories: string[];
}

function each(names: string[]): Names {
  let given = 0;
  return (): string[] => {
    given += NAMES_AT_ONCE;
    return names.slice(given - NAMES_AT_ONCE, given);
  };
}

/** One at a time, since the next may not have been written yet. */
function streamed(list: NameList): Names {
  return (): string[] => {
    const name = list.next();
    return name === undefined ? [] : [name];
  };
}

function surveyOf(
  host: Host,
  settings: Settings,
  names: string[],
  gitDirectories: string[],
): Survey {
  const { json, inspect, total } = settings.options;
  const hasColumns = !json && !inspect && total !== "only";
  const findInputs = (): Inputs => {
    while (gitDirectories.length > 0) gitDirectories.pop();
    return inputsFor(host, settings, each(names), gitDirectories);
  };
  return surveyInputs(findInputs, hasColumns, (paths) => examineAll(host, settings, paths));
}

/** `beforeWaiting` is called whenever the next name may be slow to come. */
export function openSource(host: Host, settings: Settings, beforeWaiting: () => void): Source {
  const gitDirectories: string[] = [];
  const name = listName(settings);
  if (name === undefined) {
    const { operands } = settings.options;
    const survey = surveyOf(
      host,
      settings,
      operands.length === 0 ? ["-"] : expanded(host, operands),
      gitDirectories,
    );
    return { survey, problem: () => "", isMissing: false, gitDirectories };
  }

  const fd = name === "-" ? STDIN : host.files.open(name);
  if (fd < 0) {
    const problem = `cannot open ${alwaysQuoted(name, settings.locale)} for reading: ${reasonFor(-fd)}`;
    return {
      survey: surveyOf(host, settings, [], gitDirectories),
      problem: () => problem,
      isMissing: true,
      gitDirectories,
    };
  }
  const list = new NameList(host.files, fd, settings.options.lineList !== undefined, beforeWaiting);
  const problem = (): string => {
    const { error } = list.reader;
    if (error === 0) return "";
    return `${quotedIfNeeded(name, settings.locale)}: read error: ${reasonFor(error)}`;
  };

  const info = host.files.statOpen(fd);
  if (info.kind !== "file" || info.size > LARGEST_WHOLE_LIST) {
    const survey = unsurveyed(inputsFor(host, settings, streamed(list), gitDirectories));
    return { survey, problem, isMissing: false, gitDirectories };
  }
  const names: string[] = [];
  for (let next = list.next(); next !== undefined; next = list.next()) names.push(next);
  if (name !== "-") host.files.close(fd);
  return {
    survey: surveyOf(host, settings, names, gitDirectories),
    problem,
    isMissing: false,
    gitDirectories,
  };
}

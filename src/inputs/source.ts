// Where a run's names come from: the command line, a list read whole, or a list streamed.

import { EMFILE, ENFILE, reasonFor } from "../host/errors.ts";
import { type Host, type Listing, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { alwaysQuoted, quotedIfNeeded } from "../text/shell-quote.ts";
import type { Input, Inputs } from "./input.ts";
import { NameList } from "./name-list.ts";
import { examineAll, inputsFor, listName, type Names } from "./operands.ts";
import {
  addAll,
  type Examine,
  type Survey,
  surveyRest,
  surveyStart,
  unsurveyed,
} from "./size-scan.ts";
import { WalkLog } from "./walk/log.ts";
import { expanded } from "./wildcards.ts";

/** wc streams a longer list, and its columns show that it did. */
const LARGEST_WHOLE_LIST = 10 * 1024 * 1024;

/** Enough to be worth sharing among threads. */
const NAMES_AT_ONCE = 4096;

export interface Source {
  survey: Survey;
  /** The columns need sizes that the survey lacks. */
  lacksSizes: boolean;
  /** Adds these to the survey, and all that come after the first `given` inputs. */
  completeSurvey: (unfinished: Input[], given: number) => void;
  /** Once the inputs have run out: what went wrong with the list, as a message; or "". */
  problem: () => string;
  /** The list could not be opened, so there is nothing to report on. */
  isMissing: boolean;
  /** Whole once the inputs have run out. */
  log: WalkLog;
}

function each(names: string[]): Names {
  let given = 0;
  return (): string[] => {
    given += NAMES_AT_ONCE;
    return names.slice(given - NAMES_AT_ONCE, given);
  };
}

function sourceOf(survey: Survey, log: WalkLog): Source {
  const completeSurvey = (_unfinished: Input[], _given: number): void => {};
  return { survey, lacksSizes: false, completeSurvey, problem: () => "", isMissing: false, log };
}

function wholeSource(host: Host, settings: Settings, names: string[]): Source {
  const { json, inspect, total, group } = settings.options;
  const hasColumns = !json && !inspect && total !== "only" && group === undefined;
  const examine: Examine = (paths) => examineAll(host, settings, paths);
  const log = new WalkLog();
  const survey = surveyStart(
    inputsFor(host, settings, each(names), false, log),
    hasColumns,
    examine,
  );
  const source = sourceOf(survey, log);
  source.lacksSizes = hasColumns && survey.count === 0;
  source.completeSurvey = (unfinished, given) => {
    addAll(survey, unfinished, examine);
    const findAgain = (found: number): Inputs => {
      const again = inputsFor(host, settings, each(names), false, new WalkLog());
      for (let skipped = 0; skipped < given + found; skipped++) again();
      return again;
    };
    surveyRest(survey, findAgain, examine);
  };
  return source;
}

/** A walk goes on while files are counted. If those hold the last descriptors, it waits for them. */
function patient(host: Host, finishReading: () => void): Host {
  const { files } = host;
  const isShort = (error: number): boolean => {
    if (error !== EMFILE && error !== ENFILE) return false;
    finishReading();
    return true;
  };
  const open = (path: string): number => {
    const fd = files.open(path);
    return isShort(-fd) ? files.open(path) : fd;
  };
  const list = (path: string): Listing => {
    const listing = files.list(path);
    return isShort(listing.error) ? files.list(path) : listing;
  };
  return { ...host, files: { ...files, open, list } };
}

/**
 * `beforeWaiting` must finish with the inputs so far: the next may be slow to come. `finishReading`
 * must close the files that are being counted.
 */
export function openSource(
  plainHost: Host,
  settings: Settings,
  beforeWaiting: () => void,
  finishReading: () => void,
): Source {
  const host = patient(plainHost, finishReading);
  const name = listName(settings);
  if (name === undefined) {
    const { operands } = settings.options;
    return wholeSource(host, settings, operands.length === 0 ? ["-"] : expanded(host, operands));
  }

  const fd = name === "-" ? STDIN : host.files.open(name);
  if (fd < 0) {
    const problem = `cannot open ${alwaysQuoted(name, settings.locale)} for reading: ${reasonFor(-fd)}`;
    return { ...wholeSource(host, settings, []), problem: () => problem, isMissing: true };
  }
  const list = new NameList(host.files, fd, settings.options.lineList !== undefined, beforeWaiting);
  const problem = (): string => {
    const { error } = list.reader;
    if (error === 0) return "";
    return `${quotedIfNeeded(name, settings.locale)}: read error: ${reasonFor(error)}`;
  };

  const info = host.files.statOpen(fd);
  if (info.kind !== "file" || info.size > LARGEST_WHOLE_LIST) {
    const log = new WalkLog();
    const survey = unsurveyed(inputsFor(host, settings, () => list.nextFew(), true, log));
    return { ...sourceOf(survey, log), problem };
  }
  const names: string[] = [];
  for (let next = list.next(); next !== undefined; next = list.next()) names.push(next);
  if (name !== "-") host.files.close(fd);
  return { ...wholeSource(host, settings, names), problem };
}

// Looks at inputs before they are counted: the column width, progress and threads go by their sizes.

import type { FileInfo } from "../host/host.ts";
import { item } from "../text/item.ts";
import { type Input, type Inputs, isUnsized, NO_FINDER } from "./input.ts";
import { Kept } from "./input-buffer.ts";
import { workFor } from "./work.ts";

/** The inputs past this are found a second time, so that memory stays bounded. */
const MOST_KEPT_BYTES = 48 * 1024 * 1024;

/** Enough to be worth sharing among threads. */
const BATCH_SIZE = 4096;

/** Where no column needs their sizes, no more inputs are looked at than this. */
const MOST_UNNEEDED = 50_000;

/** It costs less to learn the sizes of more found files than this as they are read. */
const MOST_EXAMINED_AT_FIRST = 32;

export interface Survey {
  inputs: Inputs;
  /** Zero unless all were looked at. */
  count: number;
  regularBytes: number;
  hasIrregular: boolean;
  work: number;
}

export type Examine = (paths: string[]) => () => FileInfo[];

export function unsurveyed(inputs: Inputs): Survey {
  return { inputs, count: 0, regularBytes: 0, hasIrregular: false, work: 0 };
}

/** Starts to find the sizes that the batch lacks. The result finishes that, and gives the batch. */
function sizing(batch: Input[], examine: Examine): () => Input[] {
  const unsized: Input[] = [];
  for (const input of batch) if (isUnsized(input)) unsized.push(input);
  if (unsized.length === 0) return (): Input[] => batch;
  const paths: string[] = [];
  for (const input of unsized) paths.push(input.name);
  const finish = examine(paths);
  return (): Input[] => {
    const infos = finish();
    for (let index = 0; index < infos.length; index++)
      item(unsized, index).info = item(infos, index);
    return batch;
  };
}

export function addToSurvey(survey: Survey, { info, finder }: Input): void {
  // Its walk has given it too.
  if (finder !== NO_FINDER) return;
  survey.count++;
  if (info.kind === "file") {
    survey.regularBytes += info.size;
    survey.work += workFor(info.size);
  } else if (info.kind !== "unknown") {
    survey.hasIrregular = true;
  }
}

export function addAll(survey: Survey, inputs: Input[], examine: Examine): void {
  for (const input of sizing(inputs, examine)()) addToSurvey(survey, input);
}

/** Takes up to a batch, with no more than `mostUnsized` that lack a size. It is empty only at the end. */
function nextBatch(inputs: Inputs, mostUnsized: number): Input[] {
  const batch: Input[] = [];
  for (let unsized = 0; batch.length < BATCH_SIZE && unsized < mostUnsized; ) {
    const input = inputs();
    if (input === undefined) break;
    batch.push(input);
    if (isUnsized(input)) unsized++;
  }
  return batch;
}

/** Covers all of the inputs if that is cheap, and otherwise none. */
export function surveyStart(inputs: Inputs, hasColumns: boolean, examine: Examine): Survey {
  const kept = new Kept();
  const survey = unsurveyed(() => kept.next(inputs));
  let examined = 0;
  while (examined <= MOST_EXAMINED_AT_FIRST && (hasColumns || survey.count < MOST_UNNEEDED)) {
    const batch = nextBatch(inputs, MOST_EXAMINED_AT_FIRST + 1 - examined);
    if (batch.length === 0) return survey;
    for (const input of batch) if (isUnsized(input)) examined++;
    addAll(survey, batch, examine);
    kept.add(batch);
  }
  return unsurveyed(survey.inputs);
}

/** Adds all that `survey.inputs` has yet to give. `findAgain` gives the same, less so many at the start. */
export function surveyRest(
  survey: Survey,
  findAgain: (skipped: number) => Inputs,
  examine: Examine,
): void {
  const kept = new Kept();
  const { inputs } = survey;
  let source = inputs;
  let isKeeping = true;
  let found = 0;
  let finishLast = (): Input[] => [];
  while (true) {
    const keepsLast = isKeeping;
    if (isKeeping && kept.bytes > MOST_KEPT_BYTES) {
      isKeeping = false;
      source = findAgain(found);
    }
    const batch = nextBatch(source, BATCH_SIZE);
    found += batch.length;
    // Other threads examine each batch while this one records the last and finds the next.
    const last = finishLast();
    finishLast = sizing(batch, examine);
    for (const input of last) addToSurvey(survey, input);
    if (keepsLast) kept.add(last);
    if (batch.length === 0) break;
  }
  survey.inputs = () => kept.next(inputs);
}

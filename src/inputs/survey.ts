// Looks at every input before any is counted, since the column width depends on all their sizes.

import type { FileInfo } from "../host/host.ts";
import { item } from "../text/item.ts";
import { type Input, type Inputs, isUnsized } from "./input.ts";
import { Kept } from "./kept.ts";
import { workFor } from "./work.ts";

/** Past this the inputs are found a second time, so that memory stays bounded. */
const MOST_KEPT_BYTES = 48 * 1024 * 1024;

/** Enough to be worth sharing among threads. */
const BATCH_SIZE = 4096;

// Where no column needs them, sizes only serve progress and threads, and are not worth many calls.
const MOST_UNNEEDED = 50_000;
const MOST_EXAMINED_UNNEEDED = 32;

export interface Survey {
  inputs: Inputs;
  /** Zero if the inputs are streamed, and so unknown. */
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
function sizing(batch: Input[], unsized: Input[], examine: Examine): () => Input[] {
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

function addToSurvey(survey: Survey, batch: Input[]): void {
  survey.count += batch.length;
  for (const { info } of batch) {
    if (info.kind === "file") {
      survey.regularBytes += info.size;
      survey.work += workFor(info.size);
    } else if (info.kind !== "unknown") {
      survey.hasIrregular = true;
    }
  }
}

export function surveyInputs(
  findInputs: () => Inputs,
  needsSizes: boolean,
  examine: Examine,
): Survey {
  const kept = new Kept();
  const inputs = findInputs();
  const survey = unsurveyed(() => kept.next(inputs));
  const record = (batch: Input[]): void => {
    addToSurvey(survey, batch);
    if (!needsSizes || kept.bytes <= MOST_KEPT_BYTES) kept.add(batch);
  };
  let found = 0;
  let examined = 0;
  let hasEnded = false;
  let finishBatch = (): Input[] => [];
  while (
    !hasEnded &&
    (needsSizes || (examined <= MOST_EXAMINED_UNNEEDED && found < MOST_UNNEEDED))
  ) {
    const batch: Input[] = [];
    const unsized: Input[] = [];
    while (batch.length < BATCH_SIZE && (needsSizes || examined <= MOST_EXAMINED_UNNEEDED)) {
      const input = inputs();
      hasEnded = input === undefined;
      if (input === undefined) break;
      batch.push(input);
      if (!isUnsized(input)) continue;
      unsized.push(input);
      examined++;
    }
    found += batch.length;
    // Other threads examine each batch while this one records the last and finds the next.
    const last = finishBatch();
    finishBatch = sizing(batch, unsized, examine);
    record(last);
  }
  record(finishBatch());
  if (!hasEnded) return unsurveyed(survey.inputs);
  if (needsSizes && kept.bytes > MOST_KEPT_BYTES) survey.inputs = findInputs();
  return survey;
}

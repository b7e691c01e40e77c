// Looks at every input before any is counted, since the column width depends on all their sizes.

import type { FileInfo } from "../host/host.ts";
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

export type Examine = (paths: string[]) => FileInfo[];

export function unsurveyed(inputs: Inputs): Survey {
  return { inputs, count: 0, regularBytes: 0, hasIrregular: false, work: 0 };
}

function addToSurvey(survey: Survey, batch: Input[], unsized: Input[], examine: Examine): void {
  if (unsized.length > 0) {
    const paths: string[] = [];
    for (const input of unsized) paths.push(input.name);
    const infos = examine(paths);
    let index = 0;
    for (const input of unsized) {
      input.info = infos[index] ?? input.info;
      index++;
    }
  }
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
  let examined = 0;
  for (let hasEnded = false; !hasEnded; ) {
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
    addToSurvey(survey, batch, unsized, examine);
    if (!needsSizes || kept.bytes <= MOST_KEPT_BYTES) kept.add(batch);
    const isEnough = examined > MOST_EXAMINED_UNNEEDED || survey.count >= MOST_UNNEEDED;
    if (!hasEnded && !needsSizes && isEnough) return unsurveyed(survey.inputs);
  }
  if (needsSizes && kept.bytes > MOST_KEPT_BYTES) survey.inputs = findInputs();
  return survey;
}

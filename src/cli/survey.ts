// Looks at every input before any is counted, since the column width depends on all their sizes.

import type { Input, Inputs } from "../count/input.ts";
import { workFor } from "../count/work.ts";

/** With more inputs than this they are found a second time, so that memory stays bounded. */
const MOST_KEPT = 50_000;

export interface Survey {
  inputs: Inputs;
  /** Zero if the inputs are streamed, and so unknown. */
  count: number;
  regularBytes: number;
  hasIrregular: boolean;
  work: number;
}

export function unsurveyed(inputs: Inputs): Survey {
  return { inputs, count: 0, regularBytes: 0, hasIrregular: false, work: 0 };
}

export function surveyInputs(findInputs: () => Inputs): Survey {
  const kept: Input[] = [];
  let given = 0;
  const survey = unsurveyed((): Input | undefined => {
    given++;
    return kept[given - 1];
  });
  const inputs = findInputs();
  for (let input = inputs(); input !== undefined; input = inputs()) {
    survey.count++;
    if (survey.count <= MOST_KEPT) kept.push(input);
    if (input.info.kind === "file") {
      survey.regularBytes += input.info.size;
      survey.work += workFor(input.info.size);
    } else if (input.info.kind !== "unknown") {
      survey.hasIrregular = true;
    }
  }
  if (survey.count > MOST_KEPT) survey.inputs = findInputs();
  return survey;
}

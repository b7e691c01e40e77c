// Looks at every input before any is counted, since the column width depends on all their sizes.

import type { Input, Inputs } from "./input.ts";
import { workFor } from "./work.ts";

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

/** Gives `first`, then the `rest`. */
function chained(first: Input[], rest: Inputs): Inputs {
  let given = 0;
  return (): Input | undefined => {
    given++;
    return given <= first.length ? first[given - 1] : rest();
  };
}

/** Unless the sizes are essential, it gives up on a great many inputs rather than find them twice. */
export function surveyInputs(findInputs: () => Inputs, needsSizes: boolean): Survey {
  const kept: Input[] = [];
  const inputs = findInputs();
  const survey = unsurveyed(chained(kept, inputs));
  for (let input = inputs(); input !== undefined; input = inputs()) {
    survey.count++;
    if (survey.count <= MOST_KEPT) kept.push(input);
    if (survey.count === MOST_KEPT && !needsSizes) return unsurveyed(survey.inputs);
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

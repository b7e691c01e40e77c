// wc's rows.

import type { Survey } from "../inputs/survey.ts";
import type { Options } from "../options/options.ts";
import type { Settings } from "../options/settings.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { type Counts, type Layout, printCounts } from "./layout.ts";
import type { Output } from "./output.ts";

const IRREGULAR_WIDTH = 7;

function columnWidth(options: Options, survey: Survey): number {
  const columns = [options.lines, options.words, options.chars, options.bytes, options.width];
  const isSingle = survey.count === 1 && columns.filter((isShown) => isShown).length === 1;
  if (isSingle || options.total === "only") return 1;
  return Math.max(`${survey.regularBytes}`.length, survey.hasIrregular ? IRREGULAR_WIDTH : 1);
}

export function rowLayout(settings: Settings, survey: Survey, output: Output): Layout {
  const { options } = settings;
  const width = columnWidth(options, survey);
  const padded = (_key: string, value: number): string => `${value}`.padStart(width);
  const columns = (counts: Counts): string => printCounts(options, counts, " ", padded);
  return {
    counted: (input, counts, _notes) => {
      const { name } = input;
      const shown = name.includes("\n") ? quotedIfNeeded(name, settings.locale) : name;
      output.line(
        input.origin === "implied stdin" ? columns(counts) : `${columns(counts)} ${shown}`,
      );
    },
    // Standard error has said it already.
    failed: (_name, _reason) => {},
    finished: (total, inputCount) => {
      if (options.total === "only") {
        output.line(columns(total));
      } else if (options.total === "always" || (options.total === "auto" && inputCount > 1)) {
        output.line(`${columns(total)} total`);
      }
    },
  };
}

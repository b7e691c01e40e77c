// wc's rows.

import type { SizeScan } from "../inputs/size-scan.ts";
import { columnCount, type Settings } from "../options/settings.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import { type Counts, type Group, printCounts } from "./counts.ts";
import type { Output } from "./output.ts";

/** The least width if an input is no regular file, and so has no size. */
const IRREGULAR_WIDTH = 7;

export class Rows {
  private readonly settings: Settings;
  private readonly output: Output;
  private width = 1;

  constructor(settings: Settings, output: Output) {
    this.settings = settings;
    this.output = output;
  }

  /** As wc does, makes each column as wide as the sum of the sizes. A lone number is not padded. */
  fitTo(scan: SizeScan): void {
    const { options } = this.settings;
    const mayBePadded = options.total !== "only" && options.group === undefined;
    if (options.archives) {
      // The sizes of the entries are not known beforehand.
      this.width = mayBePadded && scan.state !== "not started" ? IRREGULAR_WIDTH : 1;
      return;
    }
    const isSingle = scan.count === 1 && columnCount(options) === 1;
    const isPadded = mayBePadded && !isSingle;
    const least = scan.hasIrregular ? IRREGULAR_WIDTH : 1;
    // There are more files than bytes only if some are empty.
    const largest = Math.max(scan.regularBytes, options.fileCount ? scan.count : 0);
    this.width = isPadded ? Math.max(`${largest}`.length, least) : 1;
  }

  /** `name` is "" for a row without one. */
  print(name: string, counts: Counts): void {
    this.printNumbers(name, this.numbersOf(counts));
  }

  /** Those that were asked for, with a space between each two. */
  numbersOf(counts: Counts): string {
    return printCounts(this.settings.options, counts, " ", (_key, value) => `${value}`);
  }

  printNumbers(name: string, numbers: string): void {
    const { width } = this;
    let columns = "";
    let start = 0;
    for (let end = numbers.indexOf(" "); end >= 0; end = numbers.indexOf(" ", start)) {
      columns += `${numbers.slice(start, end).padStart(width)} `;
      start = end + 1;
    }
    columns += numbers.slice(start).padStart(width);
    const shown = name.includes("\n") ? quotedIfNeeded(name, this.settings.locale) : name;
    this.output.line(name === "" ? columns : `${columns} ${shown}`);
  }

  printGroups(groups: Group[], total: Counts): void {
    if (this.hasTotalRow(groups.length)) this.widenFor(total);
    for (const { counts } of groups) this.widenFor(counts);
    for (const { name, counts } of groups) this.print(name, counts);
  }

  printTotal(total: Counts, rowCount: number): void {
    if (this.settings.options.total === "only") this.print("", total);
    else if (this.hasTotalRow(rowCount)) this.print("total", total);
  }

  private hasTotalRow(rowCount: number): boolean {
    const { total } = this.settings.options;
    return total === "always" || (total === "auto" && rowCount > 1);
  }

  private widenFor(counts: Counts): void {
    for (const number of this.numbersOf(counts).split(" "))
      this.width = Math.max(this.width, number.length);
  }
}

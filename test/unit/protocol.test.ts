// The files of src/kernel/protocol/ import nothing, so what they assume of each other is checked here.

import { expect, test } from "vitest";
import * as CsvState from "../../src/kernel/protocol/csv-state.ts";
import * as Field from "../../src/kernel/protocol/field.ts";
import * as Format from "../../src/kernel/protocol/format.ts";
import * as Outcome from "../../src/kernel/protocol/outcome.ts";
import { formatTable } from "../../src/text/formats.ts";

test("a result has room for an outcome of each CSV state", () => {
  expect(Field.COUNT - Field.OUTCOMES).toBe(CsvState.COUNT * Outcome.SIZE);
});

test("every format has one row in the table", () => {
  const byValue = (a, b) => a - b;
  const listed = [Format.PLAIN, ...formatTable().map(({ code }) => code)];
  expect(listed.sort(byValue)).toEqual(Object.values(Format).sort(byValue));
});

// The files of src/kernel/protocol/ import nothing, so what they assume of each other is checked here.

import { expect, test } from "vitest";
import * as CsvState from "../../src/kernel/protocol/csv-state.ts";
import * as Field from "../../src/kernel/protocol/field.ts";
import * as Format from "../../src/kernel/protocol/format.ts";
import * as JobField from "../../src/kernel/protocol/job-field.ts";
import * as JsonField from "../../src/kernel/protocol/json-field.ts";
import { GZIP_WINDOW, SMALLEST_PAGE } from "../../src/kernel/protocol/limits.ts";
import * as Outcome from "../../src/kernel/protocol/outcome.ts";
import * as Routine from "../../src/kernel/protocol/routine.ts";
import { formatTable } from "../../src/text/formats.ts";

test("a result has room for an outcome of each CSV state", () => {
  expect(Field.COUNT - Field.OUTCOMES).toBe(CsvState.COUNT * Outcome.SIZE);
});

test("the fields of JSON Lines lie after the three outcomes that lines have", () => {
  expect(Field.JSON_LINES).toBe(Field.OUTCOMES + 3 * Outcome.SIZE);
  expect(Field.JSON_LINES + JsonField.COUNT).toBeLessThanOrEqual(Field.COUNT);
});

test("a result and a job leave a block free before the input, which starts in the middle of their page", () => {
  expect(8 * (Field.COUNT + JobField.COUNT) + 64).toBeLessThanOrEqual(SMALLEST_PAGE / 2);
});

test("a routine has room for a window of cells and one of bytes", () => {
  expect(Routine.ROOM).toBe(3 * GZIP_WINDOW);
});

test("every format has one row in the table", () => {
  const byValue = (a, b) => a - b;
  const listed = [Format.PLAIN, ...formatTable().map(({ code }) => code)];
  expect(listed.sort(byValue)).toEqual(Object.values(Format).sort(byValue));
});

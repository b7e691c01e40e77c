// Writes the kernel's look-up tables as AssemblyScript.

import { CJK_RANGES } from "../../src/text/cjk.ts";
import { formatTable } from "../../src/text/formats.ts";
import { nonAsciiSeparators } from "../../src/text/separators.ts";
import { WINDOWS1252_CODE_POINTS } from "../../src/text/windows1252.ts";
import { writeOutput } from "../project.ts";
import { BZIP2_GAPS } from "./bzip2-gaps.ts";
import { cjkTables } from "./cjk-tables.ts";
import { widthTables } from "./display-width.ts";
import { asciiSeparatorTable, separatorTables } from "./separator-tables.ts";

const ALIGNMENT = 64;

const width = widthTables();
const tables: Record<string, Uint8Array> = {
  ASCII_SEPARATORS: asciiSeparatorTable(),
  SEPARATOR_TABLES: separatorTables(nonAsciiSeparators(false)),
  POSIX_SEPARATOR_TABLES: separatorTables(nonAsciiSeparators(true)),
  CJK_TABLES: cjkTables(CJK_RANGES),
  WINDOWS1252_CODE_POINTS: new Uint8Array(Uint16Array.from(WINDOWS1252_CODE_POINTS).buffer),
  // These three come last: the native build copies them in only for a job that may read them.
  BZIP2_GAPS: new Uint8Array(Uint16Array.from(BZIP2_GAPS).buffer),
  WIDTH_PAGE_INDEX: width.index,
  WIDTH_PAGES: width.pages,
};

const bytes: number[] = [];
let constants = "";
for (const [name, table] of Object.entries(tables)) {
  constants += `export const ${name} = TABLES + ${bytes.length};\n`;
  bytes.push(...table);
  while (bytes.length % ALIGNMENT !== 0) bytes.push(0);
}
const unpacked = formatTable().filter(({ kind }) => kind === "unpacked");
constants += `export const UNPACKED_FORMATS = ${unpacked.reduce((set, { code }) => set | (1 << code), 0)};\n`;
const data = `const TABLES = memory.data<u8>([${bytes.join(",")}], ${ALIGNMENT});\n`;
writeOutput("dist/generated/tables.ts", data + constants);

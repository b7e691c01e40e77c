// Writes the kernel's look-up tables as AssemblyScript.

import { nonAsciiSeparators } from "../../src/text/separators.ts";
import { WINDOWS1252_CODE_POINTS } from "../../src/text/windows1252.ts";
import { writeOutput } from "../project.ts";
import { widthTables } from "./display-width.ts";
import { asciiSeparatorTable, separatorTables } from "./separator-tables.ts";

function constant(name: string, type: "u8" | "u16", values: Iterable<number>): string {
  return `export const ${name} = memory.data<${type}>([${[...values].join(",")}], 64);\n`;
}

const width = widthTables();
writeOutput(
  "dist/generated/tables.ts",
  constant("ASCII_SEPARATORS", "u8", asciiSeparatorTable()) +
    constant("SEPARATOR_TABLES", "u8", separatorTables(nonAsciiSeparators(false))) +
    constant("POSIX_SEPARATOR_TABLES", "u8", separatorTables(nonAsciiSeparators(true))) +
    constant("WINDOWS1252_CODE_POINTS", "u16", WINDOWS1252_CODE_POINTS) +
    constant("WIDTH_PAGE_INDEX", "u8", width.index) +
    constant("WIDTH_PAGES", "u8", width.pages),
);

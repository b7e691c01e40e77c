// Lists the functions that a plain count does not run, for the linker to set apart. Linux maps a
// program 64 KiB at a time, so what a start does run then takes fewer page faults.

import { globSync, readFileSync } from "node:fs";

export const SELDOM_RUN = "dist/c/seldom-run.txt";

const SOURCES = [
  "src/inputs/walk/{entries,filters,long-paths,overlap,paths,walk}.ts",
  "src/inputs/walk/git/*.ts",
  "src/inputs/{directories,exemptions,name-list,text-reader,wildcards}.ts",
  "src/report/notes/{advice,encodings,records,trees}.ts",
  "src/report/{file-types,groups,inspect,json}.ts",
  "src/count/{members,ranges,read-ahead}.ts",
  "src/kernel/outcomes.ts",
  "src/options/help.ts",
  "src/text/{braces,compose,decode,escape,glob,glob-list,shell-quote,shell-words}.ts",
];

/** `program` is scriptc's C, which names a function after its module's number, its class and itself. */
export function seldomRun(program: string): string {
  const source = globSync(SOURCES)
    .map((path) => readFileSync(path, "utf8"))
    .join("");
  const names = new Set(
    Array.from(source.matchAll(/(?:function|class) (\w+)/g), ([, name]) => name),
  );
  const functions = program.matchAll(/^static .*\b(sc_f_(?:_x25_)+m\d+_([a-zA-Z\d]+)\w*)\(.*\);/gm);
  return Array.from(functions, ([, symbol, name]) => (names.has(name) ? `${symbol}\n` : "")).join(
    "",
  );
}

// Lists the functions that a plain count does not run, for the linker to set apart. Linux maps a
// program 64 KiB at a time, so what a start does run then takes fewer page faults.

import { existsSync, readFileSync } from "node:fs";
import { fail } from "../project.ts";

export const SELDOM_RUN = "dist/c/seldom-run.txt";

const SOURCES = [
  "src/inputs/walk/{entries,filters,long-paths,overlap,paths,walk}.ts",
  "src/inputs/walk/git/{gitignore,ignore-file,index-file,repository}.ts",
  "src/inputs/{directories,name-list,text-reader,unfiltered,wildcards}.ts",
  "src/report/notes/{advice,encodings,records,trees}.ts",
  "src/report/{file-types,groups,inspect,json}.ts",
  "src/count/{members,ranges,read-ahead}.ts",
  "src/kernel/csv/merge.ts",
  "src/options/help.ts",
  "src/text/{braces,compose,decode,escape,glob,glob-list,shell-quote,shell-words}.ts",
];

/** Spells out the braces. A file that is gone would otherwise lose its place without a word. */
function filesOf(pattern: string): string[] {
  const [before = "", names = "", after = ""] = pattern.split(/[{}]/);
  return names
    .split(",")
    .map((name) => before + name + after)
    .map((path) => (existsSync(path) ? path : fail(`seldom-run.ts lists ${path}, which is gone`)));
}

/** `program` is scriptc's C, which names a function after its module's number, its class and itself. */
export function seldomRun(program: string): string {
  const source = SOURCES.flatMap(filesOf)
    .map((path) => readFileSync(path, "utf8"))
    .join("");
  const names = new Set(
    Array.from(source.matchAll(/(?:function|class) (\w+)/g), ([, name]) => name),
  );
  const functions = program.matchAll(/^static .*\b(sc_f_(?:_x25_)+m\d+_([a-zA-Z\d]+)\w*)\(.*\);/gm);
  const symbols = Array.from(functions, ([, symbol, name]) =>
    names.has(name) ? `${symbol}\n` : "",
  );
  return symbols.join("") || fail("seldom-run.ts found none of its functions in scriptc's output");
}

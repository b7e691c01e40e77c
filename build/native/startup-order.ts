// Keeps the code that a short run needs on few pages, since each stretch of the file that it touches is a
// page fault. The build runs a traced copy of the program to see which functions those are, and the rest are
// set apart.

import { namesInShortRuns } from "../project.ts";

const TRACED = "dist/traced/count";

/** The start of a definition in scriptc's C, up to its brace. */
const DEFINITION = /^static (?!inline)[^=\n]*?\b(\w+)\([^\n]*\) \{/gm;

/** What sets a module's variables, and what reads the arguments. Their size costs more than their speed. */
const RUNS_ONCE =
  /^sc_f__x25_(init_\d+|m\d+_(optionTable|perform|readSettings|parseArguments|applyLong))$/;

/** Each function writes its name to descriptor 3 at its first call. */
export function traced(program: string): string {
  const trace = (start: string, name: string): string =>
    `${start} { static bool seen; if (!seen) write(3, "${name} ", ${name.length + 1}); seen = true; }`;
  return `#include <unistd.h>\n${program.replace(DEFINITION, trace)}`;
}

export function ordered(program: string): string {
  const needed = namesInShortRuns(TRACED);
  return program.replace(DEFINITION, (start, name: string) => {
    if (RUNS_ONCE.test(name)) return `__attribute__((minsize)) ${start}`;
    if (needed.has(name)) return start;
    // A function of the program's own would otherwise be inlined into its only caller.
    const apart = name.startsWith("sc_f_") ? "noinline, " : "";
    return `__attribute__((${apart}section(".text.unlikely.${name}"))) ${start}`;
  });
}

// Turns the program (by scriptc) and the kernel (by wasm2c) into C, which suits every target.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { SHARED_FUNCTIONS } from "../kernel/shared.ts";
import { fail, run, writeOutput } from "../project.ts";
import { bindingsHeader, errnoHeader, ffiManifest } from "./ffi.ts";
import { SELDOM_RUN, seldomRun } from "./seldom-run.ts";

const DIRECTORY = "dist/c";

/** Makes a function external, and defines it only in a variant that lends it. */
function shareFunction(source: string, name: string): string {
  const symbol = `w2c_kernel_${name.replaceAll("/", "0x2F")}`;
  const prototype = new RegExp(`^static (\\w+ ${symbol}\\(.*\\);)$`, "m");
  const definition = new RegExp(`^\\w+ ${symbol}\\([^\\n]*\\{$.*?^\\}$`, "ms");
  if (!prototype.test(source) || !definition.test(source))
    fail(`the kernel has no function ${name}`);
  return source
    .replace(prototype, `#define ${symbol} SHARED(${basename(name)})\n$1`)
    .replace(definition, "#ifndef BORROWS\n$&\n#endif");
}

function translateKernel(): void {
  const header = `${DIRECTORY}/wasm2c-kernel.h`;
  const source = `${DIRECTORY}/wasm2c-kernel.c`;
  run("wasm2c", ["dist/kernel/native.wasm", "-n", "kernel", "-o", source]);
  // The kernel has no function tables and loads no vectors itself, so nothing supports these helpers.
  // kernel.c decides when each piece of its data is loaded.
  const trimmed = readFileSync(source, "utf8")
    .replace(/^typedef enum \{ RefFunc.*^DEFINE_TABLE_FILL\(externref\)$/ms, "")
    .replace("&((mem)->data[addr])", "(MEMORY_OF(mem) + (addr))")
    .replaceAll("(instance->w2c_vector_instance", "((struct w2c_vector *)instance")
    .replaceAll("(instance->w2c_far_instance", "((struct w2c_far *)instance")
    // Nothing here relies on a load to trap, so it need not be kept apart from its use.
    .replace(/^(#define FORCE_READ_\w+\(var\)).*$/gm, "$1")
    .replaceAll("LOAD_DATA(instance->w2c_memory,", "LOAD_IF_DUE(instance,")
    .replace(/^DEFINE_SIMD_\w+\([^)]*\)/gm, "");
  // The tables are the same for every instruction set, so they go in a file of their own.
  const tables = /^static (const u8 data_segment_data_\w+)\[\] = \{[^}]*\};/gm;
  writeOutput(
    source,
    SHARED_FUNCTIONS.reduce(shareFunction, trimmed.replace(tables, "extern $1[];")),
  );
  const definitions = (trimmed.match(tables) ?? []).map((table) => table.replace("static ", ""));
  writeOutput(
    `${DIRECTORY}/kernel-tables.c`,
    `typedef unsigned char u8;\n${definitions.join("\n")}\n`,
  );
  // vector.h takes SIMDe's place, and kernel.c has the system's functions.
  // Each instruction set gets a private copy of every function.
  const patched = readFileSync(header, "utf8")
    .replace(/^#include <simde.*$/m, "")
    .replace(/^\w+ w2c_system_.*$/gm, "")
    .replace(/^(?=\w.*\);$)/gm, "static ");
  writeOutput(header, patched);
}

function translateProgram(): void {
  const manifest = `${DIRECTORY}/ffi.json`;
  writeOutput(manifest, ffiManifest());
  const output = ["--emit=c", "-o", `${DIRECTORY}/program.c`];
  run("scriptc", ["build", "src/native.ts", "--ffi", manifest, ...output]);
  writeOutput(SELDOM_RUN, seldomRun(readFileSync(`${DIRECTORY}/program.c`, "utf8")));
}

writeOutput(`${DIRECTORY}/bindings.h`, bindingsHeader());
writeOutput(`${DIRECTORY}/linux-errno.h`, errnoHeader());
translateKernel();
translateProgram();

// Turns the program (by scriptc) and the kernel (by wasm2c) into C, which suits every target.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { SHARED_FUNCTIONS } from "../kernel/shared.ts";
import { run, writeOutput } from "../project.ts";
import { withFoldedConstants } from "./constants.ts";
import { bindingsHeader, errnoHeader, ffiManifest } from "./ffi.ts";
import { type Patch, patched } from "./patches.ts";
import { withFewerReferenceCounts } from "./reference-counts.ts";

const DIRECTORY = "dist/c";

/** Makes a function external, and defines it only in a variant that lends it. */
function sharing(name: string): Patch[] {
  const symbol = `w2c_kernel_${name.replaceAll("/", "0x2F").replaceAll("-", "0x2D")}`;
  const prototype = new RegExp(`^static (\\w+ ${symbol}\\(.*\\);)$`, "gm");
  const definition = new RegExp(`^\\w+ ${symbol}\\([^\\n]*\\{$.*?^\\}$`, "gms");
  return [
    [prototype, `#define ${symbol} SHARED(${basename(name)})\n$1`],
    [definition, "#ifndef BORROWS\n$&\n#endif"],
  ];
}

const TABLES = /^static (const u8 data_segment_data_\w+)\[\] = \{[^}]*\};/gm;

const SOURCE_PATCHES: Patch[] = [
  // The kernel has no function tables and loads no vectors itself, so nothing supports these helpers.
  [/^typedef enum \{ RefFunc.*^DEFINE_TABLE_FILL\(externref\)$/gms, ""],
  [/^DEFINE_SIMD_\w+\([^)]*\)/gm, ""],
  // The memory starts at the instance, so its address need not be loaded; see wasm-rt.h.
  ["&((mem)->data[addr])", "(MEMORY_OF(mem) + (addr))"],
  ["(instance->w2c_vector_instance", "((struct w2c_vector *)instance"],
  ["(instance->w2c_heap_instance", "((struct w2c_heap *)instance"],
  // Nothing here relies on a load to trap, so it need not be kept apart from its use.
  [/^(#define FORCE_READ_\w+\(var\)).*$/gm, "$1"],
  // kernel.c decides when each piece of the kernel's data is loaded.
  ["LOAD_DATA(instance->w2c_memory,", "LOAD_IF_DUE(instance,"],
  // The tables are the same for every instruction set, so they go in a file of their own.
  [TABLES, "extern $1[];"],
  ...SHARED_FUNCTIONS.flatMap(sharing),
];

const HEADER_PATCHES: Patch[] = [
  // vector.h takes SIMDe's place, and kernel.c has the system's functions.
  [/^#include <simde.*$/gm, ""],
  [/^\w+ w2c_system_.*$/gm, ""],
  // Each instruction set gets a private copy of every function.
  [/^(?=\w.*\);$)/gm, "static "],
];

const PROGRAM_PATCHES: Patch[] = [
  // Code that is compiled for size would make two calls for each byte of a Buffer.
  [
    /^static inline (?=\w+ sc_bytes_(index(_u64)?_checked|get_u8(_u64)?|[gs]et_u32|coerce_u32)\()/gm,
    "__attribute__((always_inline)) $&",
  ],
];

function translateKernel(): void {
  const headerPath = `${DIRECTORY}/wasm2c-kernel.h`;
  const sourcePath = `${DIRECTORY}/wasm2c-kernel.c`;
  run("wasm2c", ["dist/kernel/native.wasm", "-n", "kernel", "-o", sourcePath]);
  const source = readFileSync(sourcePath, "utf8");
  const tables = (source.match(TABLES) ?? []).map((table) => table.replace("static ", ""));
  writeOutput(sourcePath, patched(source, SOURCE_PATCHES));
  writeOutput(headerPath, patched(readFileSync(headerPath, "utf8"), HEADER_PATCHES));
  writeOutput(`${DIRECTORY}/kernel-tables.c`, `typedef unsigned char u8;\n${tables.join("\n")}\n`);
}

function translateProgram(): void {
  const manifest = `${DIRECTORY}/ffi.json`;
  writeOutput(manifest, ffiManifest());
  const path = `${DIRECTORY}/program.c`;
  run("scriptc", ["build", "src/native.ts", "--ffi", manifest, "--emit=c", "-o", path]);
  const program = patched(readFileSync(path, "utf8"), PROGRAM_PATCHES);
  writeOutput(path, withFoldedConstants(withFewerReferenceCounts(program)));
}

writeOutput(`${DIRECTORY}/bindings.h`, await bindingsHeader());
writeOutput(`${DIRECTORY}/linux-errno.h`, errnoHeader());
translateKernel();
translateProgram();

// Compiles the kernel twice: with WebAssembly's own vectors, and with imported ones for wasm2c.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { MEMORY_PAGES } from "../../src/kernel/protocol.ts";
import { fail, writeOutput } from "../project.ts";

async function compile(vectorSource: string): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const options = ["--runtime", "stub", "--enable", "simd", "--noAssert"];
  // The optimiser folds offsets only if the first kilobyte is unused; native/kernel.c borrows it.
  options.push("--memoryBase", "1024");
  // Without a maximum, V8 reserves 4 GiB of addresses for each instance.
  options.push("--initialMemory", `${MEMORY_PAGES}`, "--maximumMemory", `${MEMORY_PAGES}`);
  // Warning 112 is about passing vectors to JavaScript, which never happens.
  options.push("--disableWarning", "112");
  const { error } = await asc.main(
    ["src/kernel/index.ts", "--outFile", "kernel.wasm", "--debug", ...options],
    {
      stderr: process.stderr,
      readFile: (name, directory) => {
        const path = join(directory, name.replace(/\bvector\.ts$/, vectorSource));
        return existsSync(path) ? readFileSync(path, "utf8") : null;
      },
      writeFile: (_name, content) => {
        if (typeof content !== "string") binary = content;
      },
    },
  );
  return error ? fail(error.message) : binary;
}

/** Inlining by size spares the source `@inline`, which is not TypeScript and stops the linter. */
function optimize(binary: Uint8Array, keepNames: boolean): Uint8Array {
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setLowMemoryUnused(true);
  binaryen.setDebugInfo(keepNames);
  binaryen.setFlexibleInlineMaxSize(400);
  // The loops stay functions of their own, so that V8 compiles only those a run uses.
  binaryen.setOneCallerInlineMaxSize(40);
  for (let round = 0; round < 3; round++) module.optimize();
  if (!module.validate()) fail("the optimised kernel is not valid WebAssembly");
  return module.emitBinary();
}

writeOutput("dist/kernel/kernel.wasm", optimize(await compile("vector.ts"), false));
writeOutput("dist/kernel/native.wasm", optimize(await compile("vector-imports.ts"), true));

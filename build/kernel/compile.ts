// Compiles the kernel: node build/kernel/compile.ts OUTPUT. native.wasm imports its vector operations,
// for wasm2c; any other output has WebAssembly's own.

import binaryen from "assemblyscript/binaryen";
import { fail, writeOutput } from "../project.ts";
import { assemble } from "./assemble.ts";
import { SHARED_FUNCTIONS } from "./shared.ts";

/** Inlining by size spares the source `@inline`, which is not TypeScript and stops the linter. */
function optimize(binary: Uint8Array, keepNames: boolean): Uint8Array {
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setLowMemoryUnused(true);
  // Otherwise the zeros of an imported memory would be kept in the file.
  binaryen.setZeroFilledMemory(true);
  binaryen.setDebugInfo(keepNames);
  binaryen.setFlexibleInlineMaxSize(400);
  // The loops stay functions of their own, so that V8 compiles only those a run uses.
  binaryen.setOneCallerInlineMaxSize(40);
  for (const name of SHARED_FUNCTIONS) {
    binaryen.setPassArgument("no-inline", name);
    module.runPasses(["no-inline"]);
  }
  for (let round = 0; round < 3; round++) module.optimize();
  if (!module.validate()) fail("the optimised kernel is not valid WebAssembly");
  return module.emitBinary();
}

const [output = ""] = process.argv.slice(2);
const isNative = output.endsWith("native.wasm");
writeOutput(output, optimize(await assemble(isNative), isNative));

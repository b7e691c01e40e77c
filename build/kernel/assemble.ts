// Runs the AssemblyScript compiler on the kernel.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { MEMORY_PAGES } from "../../src/kernel/protocol/limits.ts";
import { fail } from "../project.ts";

/** Declares a module's functions in place of defining them, so that the host must supply them. */
function asImports(source: string): string {
  const signatures = source.matchAll(/^export (function \w+\([^)]*\): \w+) \{/gm);
  return Array.from(signatures, ([, signature]) => `export declare ${signature};\n`).join("");
}

/** For the native build, vectors and the heap are imports. What the `others` export is exported too. */
export async function assemble(
  isNative: boolean,
  others: string[] = [],
): Promise<Uint8Array<ArrayBuffer>> {
  let binary = new Uint8Array();
  const options = ["--runtime", "stub", "--enable", "simd", "--noAssert"];
  // The optimiser folds offsets only if the first kilobyte is unused; native/kernel/kernel.c borrows all this.
  options.push("--memoryBase", "1408");
  options.push("--initialMemory", `${MEMORY_PAGES}`);
  // The host sets the maximum, which is how many addresses V8 reserves.
  if (!isNative) options.push("--importMemory");
  // Warning 112 is about passing vectors to JavaScript, which never happens.
  options.push("--disableWarning", "112");
  const { error } = await asc.main(
    ["src/kernel/index.ts", ...others, "--outFile", "kernel.wasm", "--debug", ...options],
    {
      stderr: process.stderr,
      readFile: (name, directory) => {
        const path = join(directory, name);
        if (!existsSync(path)) return null;
        const source = readFileSync(path, "utf8");
        return isNative && /\b(vector|heap)\.ts$/.test(name) ? asImports(source) : source;
      },
      writeFile: (_name, content) => {
        if (typeof content !== "string") binary = Uint8Array.from(content);
      },
    },
  );
  return error ? fail(error.message) : binary;
}

// A worker thread's whole program. It is bundled on its own and embedded as text.

import { workerData } from "node:worker_threads";
import { JobBoard } from "./job-board.ts";
import { WasmKernel } from "./wasm-kernel.ts";

const { memory, module, prefixes } = workerData as {
  memory: SharedArrayBuffer;
  module: WebAssembly.Module;
  prefixes: string;
};
const kernel = new WasmKernel(module);
kernel.prefixes = prefixes;
new JobBoard(memory).serve(kernel);

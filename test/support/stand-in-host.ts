// An instance of the WebAssembly kernel whose host is the test's own.

import { tallyIn } from "../../src/host/node/kernel/wasm-kernel.ts";
import * as Field from "../../src/kernel/protocol/field.ts";
import * as JobField from "../../src/kernel/protocol/job-field.ts";
import { MEMORY_PAGES } from "../../src/kernel/protocol/limits.ts";
import * as Step from "../../src/kernel/protocol/step.ts";
import { BINARY } from "./kernel.ts";

const MODULE = new WebAssembly.Module(BINARY);

/** `calls` has any of the functions of src/kernel/system.ts. The others return zero. */
export function kernelOn(calls) {
  const space = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: 1024 });
  const system = new Proxy(calls, { get: (given, name) => given[name] ?? (() => 0) });
  const { exports } = new WebAssembly.Instance(MODULE, { env: { memory: space }, system });

  /** `fields` are named as in src/kernel/protocol/job-field.ts. */
  function start(fields, isExtra = false) {
    const job = new Float64Array(space.buffer, exports.jobAddress(), JobField.COUNT).fill(0);
    for (const [name, index] of Object.entries(JobField)) job[index] = fields[name] ?? 0;
    exports.startJob(isExtra);
  }

  function run(fields) {
    start(fields);
    while (exports.step() !== Step.DONE);
    return tallyIn(new Float64Array(space.buffer, exports.resultAddress(), Field.COUNT));
  }

  return { exports, start, run, memory: () => Buffer.from(space.buffer) };
}

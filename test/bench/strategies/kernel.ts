import { openSync, readFileSync, readSync } from "node:fs";
import { WasmKernel } from "../../../src/host/node/kernel/wasm-kernel.ts";
import * as Field from "../../../src/kernel/protocol/field.ts";
import * as Mode from "../../../src/kernel/protocol/mode.ts";

const module = new WebAssembly.Module(readFileSync("kernel.wasm"));
const kernel = new WasmKernel({ module, prefixes: "", unpacks: false });
const { exports } = kernel;
const fd = openSync(process.argv[2] ?? "", "r");
const read = (): number =>
  readSync(fd, kernel.memory(), exports.inputAddress(), Number(process.argv[3]), null);
exports.begin(Mode.LINES | Mode.WORDS);
for (let length = read(); length > 0; length = read()) exports.feed(length);
exports.end(true);
const fields = [Field.LINES, Field.WORDS, Field.BYTES];
console.log(fields.map((field) => kernel.result()[field]).join(" "));

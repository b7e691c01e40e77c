import { openSync, readFileSync, readSync } from "node:fs";
import { WasmKernel } from "../../../src/host/node/wasm-kernel.ts";
import * as protocol from "../../../src/kernel/protocol.ts";

const module = new WebAssembly.Module(readFileSync("kernel.wasm"));
const kernel = new WasmKernel({ module, prefixes: "", farBytes: 0 });
const { exports } = kernel;
const fd = openSync(process.argv[2] ?? "", "r");
const read = (): number =>
  readSync(fd, kernel.memory(), exports.inputAddress(), Number(process.argv[3]), null);
exports.begin(protocol.MODE_LINES | protocol.MODE_WORDS);
for (let length = read(); length > 0; length = read()) exports.feed(length);
exports.end(true);
const fields = [protocol.FIELD_LINES, protocol.FIELD_WORDS, protocol.FIELD_BYTES];
console.log(fields.map((field) => kernel.result()[field]).join(" "));

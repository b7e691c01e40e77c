import { openSync, readFileSync } from "node:fs";
import { WasmKernel } from "../../../src/host/node/wasm-kernel.ts";
import * as protocol from "../../../src/kernel/protocol.ts";

const kernel = new WasmKernel(new WebAssembly.Module(readFileSync("kernel.wasm")));
const fd = openSync(process.argv[2] ?? "", "r");
const readSize = Number(process.argv[3]);
kernel.exports.begin(protocol.MODE_LINES | protocol.MODE_WORDS);
while (kernel.feed(fd, readSize, null) > 0);
kernel.exports.end(true);
const fields = [protocol.FIELD_LINES, protocol.FIELD_WORDS, protocol.FIELD_BYTES];
console.log(fields.map((field) => kernel.result[field]).join(" "));

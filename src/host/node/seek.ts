// Node's fs has no lseek. Its WASI module has one, for the standard descriptors.

import { STREAM } from "../../kernel/protocol/position.ts";
import { EIO } from "../errors.ts";

type Seek = (fd: number, distance: bigint, whence: number, resultAddress: number) => number;

const WASI_STDIN = 0;
const FROM_START = 0;
const FROM_CURRENT = 1;

export function seek(fd: number, position: number): number {
  try {
    // Loading the module would announce that it is experimental.
    process.emitWarning = () => {};
    const { WASI } = require("node:wasi") as typeof import("node:wasi");
    const wasi = new WASI({ version: "preview1", stdin: fd });
    // Without a maximum, V8 reserves 4 GiB of addresses.
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
    wasi.initialize({ exports: { memory } });
    const [distance, whence] = position === STREAM ? [0, FROM_CURRENT] : [position, FROM_START];
    const error = (wasi.wasiImport.fd_seek as Seek)(WASI_STDIN, BigInt(distance), whence, 0);
    return error === 0 ? Number(new DataView(memory.buffer).getBigUint64(0, true)) : -EIO;
  } catch {
    // The caller reads the input instead.
    return -EIO;
  }
}

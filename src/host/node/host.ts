import { INPUT_SIZE } from "../../kernel/protocol.ts";
import type { Host } from "../host.ts";
import { argumentBytes, toBytes } from "./arguments.ts";
import { nodeFiles } from "./files.ts";
import { currentTally, nodeThreads } from "./threads.ts";
import { WasmKernel } from "./wasm-kernel.ts";
import { expandWildcards } from "./wildcards.ts";

const IS_WINDOWS = process.platform === "win32";

function programPath(): string {
  const path = (process.argv[1] ?? "").replace(/\.cjs$/, "");
  return IS_WINDOWS ? path.toLowerCase().replaceAll("\\", "/") : path;
}

function platform(): Host["platform"] {
  if (IS_WINDOWS) return "windows";
  return process.platform === "linux" ? "linux" : "other";
}

export function nodeHost(kernelBinary: () => Uint8Array<ArrayBuffer>, workerSource: string): Host {
  let instance: WasmKernel | undefined;
  const kernel = (): WasmKernel => {
    instance ??= new WasmKernel(new WebAssembly.Module(kernelBinary()));
    return instance;
  };
  return {
    platform: platform(),
    program: toBytes(programPath()),
    args: argumentBytes(process.argv.slice(2)),
    env: (name) => process.env[name],
    expand: (operands) =>
      IS_WINDOWS ? operands.flatMap((operand) => expandWildcards(nodeFiles, operand)) : operands,
    files: nodeFiles,
    kernel: {
      describe: () => "WebAssembly SIMD, 128-bit vectors",
      begin: (mode) => kernel().exports.begin(mode),
      feed: (fd) => kernel().feed(fd, INPUT_SIZE, null),
      end: () => {
        kernel().exports.end(true);
        return currentTally(kernel());
      },
    },
    threads: nodeThreads(kernel, workerSource),
  };
}

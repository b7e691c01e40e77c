// The main thread's side of storage.

import type { Storage } from "../../host.ts";
import type { WasmKernel } from "../kernel/wasm-kernel.ts";
import { read } from "../system.ts";
import type { PaceBoard } from "./pace-board.ts";

export function nodeStorage(pace: PaceBoard, ownKernel: () => WasmKernel): Storage {
  return {
    nextTimings: () => pace.nextTimings(),
    setPace: (isInOrder) => pace.setInOrder(isInOrder),
    openReadAhead: (size) => size <= (pace.readAheadMemory?.byteLength ?? 0),
    readAhead: (fd, position, length, offset) => {
      const { startCalls, waitOf } = ownKernel().exports;
      startCalls();
      const got = read(fd, pace.readAheadBytes(offset, length), 0, length, position);
      if (got > 0) pace.setReadAheadEnd(position + got);
      return { length: got, wait: waitOf(1, length) };
    },
    closeReadAhead: () => pace.setReadAheadEnd(0),
  };
}

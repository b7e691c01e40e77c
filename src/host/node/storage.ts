// The main thread's side of timing storage. It makes nothing until it is watched.

import { INPUT_SIZE } from "../../kernel/protocol/limits.ts";
import type { Storage, Timings } from "../host.ts";
import { Meter } from "./meter.ts";
import { PaceBoard } from "./pace-board.ts";
import { read } from "./system.ts";

export class NodeStorage implements Storage {
  board: PaceBoard | undefined;
  private listener: ((timings: Timings) => void) | undefined;
  private scratch: Buffer | undefined;

  watch(listener: (timings: Timings) => void): void {
    this.listener = listener;
    this.board = new PaceBoard();
  }

  setPace(isInOrder: boolean): void {
    this.board?.setInOrder(isInOrder);
  }

  readAhead(fd: number, position: number, length: number): number {
    this.scratch ??= Buffer.allocUnsafe(INPUT_SIZE);
    const meter = new Meter();
    meter.startCall();
    // A failure is left for the job that reads these bytes to meet and report.
    return meter.endCall(read(fd, this.scratch, 0, length, position));
  }

  passOnTimings(): void {
    const timings = this.board?.takeTimings();
    if (timings !== undefined) this.listener?.(timings);
  }
}

// Times one thread's calls on storage, and tells the stalls from the hits. Times are in microseconds.

import {
  STALL_BYTES_PER_NANOSECOND,
  STALL_NANOSECONDS,
  UNCONFIRMED_STALL_FACTOR,
} from "../../kernel/protocol/storage.ts";

/** `performance.now` would load a module. */
export function microsecondsNow(): number {
  return process.uptime() * 1e6;
}

/** Node counts these only for the whole process, so another thread's sleep can pass for this one's. */
function timesSlept(): number {
  return process.resourceUsage().voluntaryContextSwitches;
}

export class Meter {
  /** When the call in hand began, or zero. */
  started = 0;
  private sleeps = -1;

  /** Call it after a sleep of our own, so that this is not taken for a wait for storage. */
  forgetSleeps(): void {
    this.sleeps = timesSlept();
  }

  startCall(): void {
    if (this.sleeps < 0) this.forgetSleeps();
    this.started = microsecondsNow();
  }

  /** How long the call took if it stalled, and otherwise zero. */
  endCall(bytes: number): number {
    const took = microsecondsNow() - this.started;
    const fromMemory = (STALL_NANOSECONDS + Math.max(bytes, 0) / STALL_BYTES_PER_NANOSECOND) / 1000;
    this.started = 0;
    if (took <= fromMemory) return 0;
    if (process.platform !== "linux")
      return took > UNCONFIRMED_STALL_FACTOR * fromMemory ? took : 0;
    // A busy processor or a CPU quota also makes a call slow, but the thread does not sleep in it.
    const before = this.sleeps;
    this.forgetSleeps();
    return this.sleeps === before ? 0 : took;
  }
}

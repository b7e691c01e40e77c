// What the scheduler tells of each input, in the order of the inputs.

import type { ArchiveState } from "../inputs/archive/reader.ts";
import type { Input, Miss } from "../inputs/input.ts";
import type { Tally } from "../jobs/tally.ts";

export abstract class Receiver {
  /** The main thread is about to read an input that it has opened. */
  abstract reading(input: Input, fd: number): void;
  /** The tally may carry a failure. */
  abstract counted(input: Input, tally: Tally): void;
  /** The input could not be opened; `error` is zero if its name was refused. */
  abstract failed(input: Input, error: number): void;
  abstract missed(input: Input, miss: Miss): void;
  /** All of an archive's entries have been delivered. */
  abstract leftArchive(input: Input, state: ArchiveState): void;
  /** Comes last for every input but an archive. `size` is the one that `add` asked for, or else zero. */
  abstract finished(input: Input, size: number): void;
}

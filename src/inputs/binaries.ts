// -I: which inputs are tested, and what becomes of those that turn out to be binary.

import * as Flag from "../kernel/protocol/flag.ts";
import type { Settings } from "../options/settings.ts";
import { isDescriptor } from "./descriptor-names.ts";
import { type Input, isFound, isRepeat } from "./input.ts";
import type { WalkLog } from "./walk/log.ts";

export class Binaries {
  private readonly areSkipped: boolean;
  private readonly areNamedOnesNoted: boolean;
  private readonly log: WalkLog;

  constructor(settings: Settings, log: WalkLog) {
    this.areSkipped = settings.options.skipsBinary;
    this.areNamedOnesNoted = settings.notesFilteredOperands;
    this.log = log;
  }

  /** The Flag values that test this input, if it is to be tested. */
  flagsFor(input: Input): number {
    if (!this.areSkipped || input.miss !== undefined) return 0;
    if (isFound(input) || isRepeat(input)) return Flag.SKIP_BINARY;
    // A named file is tested only for the note, and only if it can then be read again.
    const canBeReadAgain =
      input.origin === "operand" && input.info.kind === "file" && !isDescriptor(input.name);
    return this.areNamedOnesNoted && canBeReadAgain ? Flag.SKIP_BINARY : 0;
  }

  /**
   * Call it for each input in turn, with whether the test passed over it. -I never passes over a file that
   * was named, so this returns true if the file must now be counted without the test.
   */
  isCountedAnyway(input: Input, isSkipped: boolean): boolean {
    const { log } = this;
    if (!this.areSkipped) return false;
    const isKnown = input.origin === "found before";
    if (!(isKnown ? log.namedFile(input)?.wasSkippedAsBinary === true : isSkipped)) return false;
    const isNamed = !isFound(input);
    if (isNamed) log.recordNamedBinary(input);
    else log.recordSkippedBinary(input);
    return isNamed;
  }
}

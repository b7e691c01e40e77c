// A byte source gives bytes that can be read only once, and in order: a pipe's, an entry's in a stream, or what an
// unpacker makes of other bytes. A section (../section.ts) is the other kind of input, which can be read by position.

import * as Status from "../../kernel/protocol/status.ts";

/** As many bytes as there are. */
export const ALL = Number.MAX_SAFE_INTEGER;

export abstract class ByteSource {
  /** Once `take` has given nothing: the Status that it ended with, and the detail of that. */
  status = Status.OK;
  detail = 0;
  /** Reading it can wait for ever, so nothing may be read before it is needed. */
  mayStall = false;

  /**
   * Keeps its jobs going, and says whether to take so many bytes now. That is so if they are there, or if it ends
   * sooner. For the input that `isFirst` to be delivered, it is also so if this thread can get them by itself.
   */
  abstract has(wanted: number, isFirst: boolean): boolean;
  /** Up to so many bytes, and none only at the end. It waits for them if it must. They are never overwritten. */
  abstract take(most: number): Buffer;
  /** Gives up what it holds. It may be called at any point, and more than once. */
  abstract close(): void;
}

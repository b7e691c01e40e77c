// The inputs that have been added and not yet delivered, in order.

import { UNKNOWN } from "../host/host.ts";
import { type Input, inputOf } from "../inputs/input.ts";
import { MAX_JOBS, MOST_CARRIED } from "../kernel/protocol/limits.ts";
import type { Archive } from "./archives/archive.ts";
import { Ticket } from "./engine.ts";
import { Ring } from "./ring.ts";

/** An input's place in the line. */
export class Place extends Ticket {
  readonly input: Input;
  /** The archive that the input is, or is an entry of. */
  archive: Archive | undefined = undefined;
  hasJob = false;
  /** The line's `bytesHeld` before this input. */
  mark = 0;

  constructor(input: Input) {
    super();
    this.input = input;
  }
}

export class Line {
  readonly places = new Ring<Place>(new Place(inputOf("", "directory", 0, UNKNOWN)));
  /** No input is added until this many have been delivered. */
  barrier = 0;
  /** Once this many have been delivered, none in the line can turn out to need the unpacker. */
  layersEnd = 0;
  /** The archive whose entries are being added. */
  archive: Archive | undefined = undefined;
  /** The memory that the archives before that one have filled. It is held until their entries are delivered. */
  bytesHeld = 0;
  /** The mark of the oldest input, as last seen. */
  bytesFreed = 0;

  /** `bytesRead` is how much the archive in hand has filled. */
  hasPlace(bytesRead: number): boolean {
    const { places, barrier, bytesHeld, bytesFreed } = this;
    if (places.taken < barrier || places.size() === MAX_JOBS) return false;
    return places.size() === 0 || bytesHeld + bytesRead - bytesFreed < MOST_CARRIED;
  }
}

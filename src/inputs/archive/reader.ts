// What the readers of tar and zip have in common.

import * as Status from "../../kernel/protocol/status.ts";
import type { DirectoryOperand } from "../walk/directory-operand.ts";
import type { Entry } from "./entry.ts";

/** How far an archive has been read, and how that ended. */
export class ArchiveState {
  isDone = false;
  /** What is wrong with the archive, as a message; or "". */
  problem = "";
  /** It ended inside an entry. */
  endsInEntry = false;
  /** If its bytes could not be read: the Status value, and its detail. */
  status = Status.OK;
  detail = 0;
  entries = 0;
  lacksEndBlocks = false;
  hasHardLinks = false;
  /** What was left out of it, if it was named. */
  operand: DirectoryOperand | undefined = undefined;

  fail(problem: string): void {
    this.isDone = true;
    this.problem = problem;
  }
}

export abstract class ArchiveReader {
  /** Goes on for a moment. It gives no entry if it should be called again, or if the archive has ended. */
  abstract next(): Entry | undefined;
  /** Readies the entry that `next` last gave to be counted. Returns false if the archive has failed instead. */
  abstract open(entry: Entry): boolean;
}

export const CUT_OFF = "The archive is cut off";
export const DAMAGED_HEADER = "A header in the archive is damaged";

export function isAllZeros(bytes: Buffer): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) return false;
  return true;
}

// An entry is a file in an archive. Its bytes are a section of the archive, or of what that unpacks to; or a stream.

import { NO_BYTES } from "../../jobs/job.ts";
import type { Tally } from "../../jobs/tally.ts";
import * as Method from "../../kernel/protocol/method.ts";
import * as Next from "../../kernel/protocol/next.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { NO_FILE, Section } from "../section.ts";
import type { DirectoryOperand } from "../walk/directory-operand.ts";
import type { Allowance } from "./allowance.ts";
import type { ByteSource } from "./byte-source.ts";

/** What an entry knows of the archive that it is in. */
export class Container {
  /** The operand that the archive is, or was reached from. */
  readonly owner: DirectoryOperand;
  /** It is 1 for an archive that is in no other. */
  readonly depth: number;
  /** It is shared by an outermost archive and all that are in it. */
  readonly allowance: Allowance;
  /** An --include has matched the archive, or one that it is in. */
  isIncluded = false;
  /** The message for the last entry that was delivered has said what is wrong with the archive. */
  isFaultTold = false;

  constructor(owner: DirectoryOperand, depth: number, allowance: Allowance) {
    this.owner = owner;
    this.depth = depth;
    this.allowance = allowance;
  }
}

export class Entry extends Section {
  /** As the archive has it. */
  readonly path: string;
  kind: "file" | "hard link" | "sparse" = "file";
  /** Why it cannot be counted; or "". */
  refusal = "";
  /** A Status value and its detail, if the archive is known to fail inside this entry. */
  fault = Status.OK;
  faultDetail = 0;
  // What the archive says of its content. Only a zip has a CRC.
  size = 0;
  crc = 0;
  /** Its bytes, if they cannot be read by position. */
  stream: ByteSource | undefined = undefined;
  container: Container | undefined = undefined;
  // allowance.ts explains these: what is charged when its turn comes, and what may have been spent by then.
  cost = 0;
  limit = 0;

  constructor(path: string) {
    super(NO_FILE);
    this.path = path;
  }

  /** The Status of a zip's entry whose content has this tally. */
  statusOf(content: Tally): number {
    const isStored = this.method === Method.STORED;
    if (content.status !== Status.OK) return content.status;
    if (content.bytes !== this.size)
      return isStored ? Status.ENTRY_WRONG_LENGTH : Status.WRONG_LENGTH;
    if (content.crc === this.crc) return Status.OK;
    return isStored ? Status.ENTRY_BAD_CHECKSUM : Status.BAD_CHECKSUM;
  }

  /** What the zip says of it, apart from its bytes. */
  stated(): Entry {
    const stated = new Entry("");
    stated.method = this.method;
    stated.size = this.size;
    stated.crc = this.crc;
    return stated;
  }

  /** Once it has been counted, it may still wait a long time to be delivered. */
  dropBytes(): void {
    this.carried = NO_BYTES;
    this.stream?.close();
    this.stream = undefined;
  }

  /** Call it when its turn has come, as often as need be. It is charged for once. */
  exceedsAllowance(): boolean {
    const { allowance } = this.container as Container;
    if (this.cost > 0) allowance.charge(this.cost, this.limit);
    this.cost = 0;
    return allowance.isExceeded;
  }

  /** Only the first fault is kept. */
  addFault(status: number, detail: number): void {
    if (this.fault !== Status.OK) return;
    this.fault = status;
    this.faultDetail = detail;
  }

  /** Holds a tally to what the archive says of this entry. Call it as the entry is delivered. */
  verified(tally: Tally): Tally {
    if (tally.next === Next.SKIP || tally.status === Status.REFUSED) {
      // It has not been read to its end.
    } else if (this.fault !== Status.OK) {
      tally.status = this.fault;
      tally.detail = this.faultDetail;
    } else if (this.method !== Method.NONE) {
      tally.status = this.statusOf(tally);
      // The zip's own compression is nothing for a note to speak of.
      tally.unpackedFormat = 0;
    } else if (
      tally.status === Status.OK &&
      tally.unpackedFormat === 0 &&
      tally.bytes !== this.size
    ) {
      tally.status = Status.ENTRY_CUT_OFF;
    }
    const container = this.container as Container;
    container.isFaultTold = this.fault !== Status.OK && tally.status === this.fault;
    return tally;
  }
}

/** How many archives it is in. `entry` is undefined for a file. */
export function depthOf(entry: Entry | undefined): number {
  return entry?.container?.depth ?? 0;
}

/** The path less any leading `/` and `./`. */
export function relativePath(path: string): string {
  if (!path.startsWith("/") && !path.startsWith("./")) return path;
  let start = 0;
  while (path.charAt(start) === "/" || path.slice(start, start + 2) === "./") start++;
  return path.slice(start);
}

// An entry is a file in an archive. Its bytes are a section of the archive, or of what that unpacks to.

import type { Tally } from "../../jobs/tally.ts";
import * as Status from "../../kernel/protocol/status.ts";
import { NO_FILE, Section } from "../section.ts";
import type { DirectoryOperand } from "../walk/directory-operand.ts";

export class Entry extends Section {
  /** As the archive has it. */
  readonly path: string;
  kind: "file" | "hard link" | "sparse" = "file";
  /** Why it cannot be counted; or "". */
  refusal = "";
  /** A Status value and its detail, if the archive is known to fail inside this entry. */
  fault = Status.OK;
  faultDetail = 0;
  // What a zip says of its content.
  size = 0;
  crc = 0;
  /** Its content is itself compressed, so the unpacker has read it and checked those. */
  isLayered = false;
  /** The operand that it was reached from. */
  owner: DirectoryOperand | undefined = undefined;

  constructor(path: string) {
    super(NO_FILE);
    this.path = path;
  }

  /** The Status of a zip's entry whose content has this tally. */
  statusOf(content: Tally): number {
    if (content.status !== Status.OK) return content.status;
    if (content.bytes !== this.size) return Status.WRONG_LENGTH;
    return content.crc === this.crc ? Status.OK : Status.BAD_CHECKSUM;
  }
}

/** The path less any leading `/` and `./`. */
export function relativePath(path: string): string {
  if (!path.startsWith("/") && !path.startsWith("./")) return path;
  let start = 0;
  while (path.charAt(start) === "/" || path.slice(start, start + 2) === "./") start++;
  return path.slice(start);
}

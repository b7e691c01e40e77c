// An entry is a file in an archive. Its bytes are a stretch of the archive, or of what that unpacks to.

import * as Method from "../../kernel/protocol/method.ts";
import * as Status from "../../kernel/protocol/status.ts";
import type { DirectoryOperand } from "../walk/log.ts";

export const NO_BYTES = Buffer.alloc(0);

export class Entry {
  /** As the archive has it. */
  readonly path: string;
  kind: "file" | "hard link" | "sparse" = "file";
  /** Why it cannot be counted; or "". */
  refusal = "";
  /** The offsets of its stretch. */
  start = 0;
  end = 0;
  /** The archive's descriptor, or -1 if the stretch can only be read as a stream. */
  fd = -1;
  /** The start of the stretch, or all of it, as far as that has been read along with the headers. */
  carried: Buffer = NO_BYTES;
  /** Nothing more of it is to be read. */
  isAllCarried = false;
  /** A Status value and its detail, if the archive is known to fail inside this entry. */
  fault = Status.OK;
  faultDetail = 0;
  // What a zip says of its content.
  method = Method.NONE;
  size = 0;
  crc = 0;
  /** Its content is itself compressed, so the unpacker has read it and checked those. */
  isLayered = false;
  /** The operand that it was reached from. */
  owner: DirectoryOperand | undefined = undefined;

  constructor(path: string) {
    this.path = path;
  }
}

/** The path less any leading `/` and `./`. */
export function relativePath(path: string): string {
  let start = 0;
  while (path.charAt(start) === "/" || path.slice(start, start + 2) === "./") start++;
  return path.slice(start);
}

import { type FileInfo, type Host, STDIN } from "../host/host.ts";
import type { Entry } from "./archive/entry.ts";
import { withShortPath } from "./walk/long-paths.ts";

/**
 * How an input came into the run. An operand is a name from the command line or from a list.
 *
 * A named file that a walk also finds is normally left to that walk, and is no input. Under -I the walk
 * may pass over it, so it stays as a repeat, which is counted only in that case. If it was "found
 * before", the walk has already seen whether it is binary. If it is "found too", its start must be read.
 */
export type Origin =
  "operand" | "directory" | "entry" | "stdin" | "implied stdin" | "found before" | "found too";

/** Why a file that was passed over by its name, or as sparse, may have been meant. */
export interface Miss {
  /** That of its note, if it has one. */
  code: "not-included" | "near-miss" | "needs-unpacker" | "";
  /** The glob that would take it; or "", if no glob would mend it. */
  include: string;
  /** Its last name without the ending, if it is compressed and that would have been taken; or "". */
  shorter: string;
  /** Under -A it is looked into, since --include passes over no archive. */
  mayBeArchive: boolean;
}

export function missOf(code: Miss["code"], include: string, shorter: string): Miss {
  return { code, include, shorter, mayBeArchive: false };
}

/** `miss` is what is to be said of the file if it turns out to be no archive. */
export function lookedInto(miss: Miss | undefined): Miss {
  const looked = miss ?? missOf("", "", "");
  looked.mayBeArchive = true;
  return looked;
}

export interface Input {
  /** As given, or as found in a directory. */
  name: string;
  origin: Origin;
  /** Its operand's place among the run's names. For a found file or a repeat, that is the directory's. */
  operand: number;
  info: FileInfo;
  /** The errno that kept a directory from being listed, or zero. */
  error: number;
  /** Why the name is not a usable one, as a whole message; or "". */
  refusal: string;
  /** Where its bytes are, if it is in an archive. */
  entry: Entry | undefined;
  /** If it has one, it is not counted. It takes its turn among the inputs only so that its note comes in order. */
  miss: Miss | undefined;
}

export function inputOf(name: string, origin: Origin, operand: number, info: FileInfo): Input {
  return { name, origin, operand, info, error: 0, refusal: "", entry: undefined, miss: undefined };
}

/** A regular file, known from its directory's listing alone. */
export const UNSIZED: FileInfo = { kind: "file", size: -1 };

export function isUnsized(input: Input): boolean {
  return input.info.size < 0;
}

/** Gives each input in turn, then undefined. */
export type Inputs = () => Input | undefined;

export function isStdin(input: Input): boolean {
  return input.origin === "stdin" || input.origin === "implied stdin";
}

export function isRepeat(input: Input): boolean {
  return input.origin === "found before" || input.origin === "found too";
}

/** Whether all that there is to say of it is known without opening it. */
export function isSettled(input: Input): boolean {
  return input.origin === "found before" || input.miss?.mayBeArchive === false;
}

/** Whether a directory or an archive gave it. */
export function isFound(input: Input): boolean {
  return input.origin === "directory" || input.origin === "entry";
}

/** Only on Linux is a named file sure to start at zero, and to stay there through positioned reads. */
export function hasOwnOffset(host: Host, input: Input): boolean {
  return isStdin(input) || host.platform !== "linux";
}

/** Returns a descriptor, or minus an errno. */
export function openInput(host: Host, input: Input): number {
  if (input.error !== 0) return -input.error;
  if (isStdin(input)) return STDIN;
  if (input.origin !== "directory") return host.files.open(input.name);
  return withShortPath(host, input.name, (path) => host.files.open(path));
}

export function closeInput(host: Host, input: Input, fd: number): void {
  if (!isStdin(input)) host.files.close(fd);
}

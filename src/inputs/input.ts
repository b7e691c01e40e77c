import { type FileInfo, type Host, STDIN } from "../host/host.ts";
import { withShortPath } from "./walk/long-paths.ts";

export interface Input {
  /** As given, or as found in a directory. */
  name: string;
  origin: "operand" | "directory" | "stdin" | "implied stdin";
  info: FileInfo;
  /** The errno that kept a directory from being listed, or zero. */
  error: number;
  /** Why the name is not a usable one, as a whole message; or "". */
  refusal: string;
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

/** Returns a descriptor, or minus an errno. */
export function openInput(host: Host, input: Input): number {
  if (input.error !== 0) return -input.error;
  if (isStdin(input)) return STDIN;
  if (input.origin === "operand") return host.files.open(input.name);
  return withShortPath(host, input.name, (path) => host.files.open(path));
}

export function closeInput(host: Host, input: Input, fd: number): void {
  if (!isStdin(input)) host.files.close(fd);
}

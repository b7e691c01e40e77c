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
  /**
   * NO_FINDER, or the number of a walk that finds this named file too. It is then an input only in
   * case -I passes over it there.
   */
  finder: number;
}

export const NO_FINDER = -1;

export function foundInput(name: string, info: FileInfo, error: number): Input {
  return { name, origin: "directory", info, error, refusal: "", finder: NO_FINDER };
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

/** Such a name means nothing to another command, and may share its offset with the descriptor. */
export function isDescriptor(name: string): boolean {
  return name === "/dev/stdin" || name.startsWith("/dev/fd/") || name.startsWith("/proc/self/fd/");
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

// Fetches an npm package that only some builds need, without installing it or running its scripts.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { fail, run } from "./project.ts";

export interface PinnedPackage {
  name: string;
  version: string;
  /** Of the tarball. */
  sha256: string;
}

export function checkHash(content: Uint8Array, { name, sha256 }: PinnedPackage): void {
  const actual = createHash("sha256").update(content).digest("hex");
  if (actual !== sha256)
    throw new Error(`${name} has SHA-256 ${actual}, not the recorded ${sha256}`);
}

/** Returns the directory that it is unpacked in. */
export function fetchPackage(pinned: PinnedPackage): string {
  const directory = `dist/fetched/${pinned.name.replace("/", "-")}-${pinned.version}`;
  if (existsSync(directory)) return directory;
  const unfinished = `${directory}.part`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished, { recursive: true });
  const spec = `${pinned.name}@${pinned.version}`;
  const packed = run("npm", ["pack", spec, "--json=false", "--pack-destination", unfinished]);
  const tarball = `${unfinished}/${packed.trim()}`;
  try {
    checkHash(readFileSync(tarball), pinned);
  } catch (error) {
    fail((error as Error).message);
  }
  run("tar", ["-xzf", tarball, "-C", unfinished, "--strip-components=1", "--no-same-owner"]);
  rmSync(tarball);
  renameSync(unfinished, directory);
  return directory;
}

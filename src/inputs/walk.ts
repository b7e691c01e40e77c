// Finds the files in a directory, depth first in byte order of their names. Its stack is an array
// and each listing is closed before it is used, so depth costs neither call stack nor descriptors.

import { type Host, UNKNOWN } from "../host/host.ts";
import type { Options } from "../options/options.ts";
import { compileGlob, type Glob, matchesGlob } from "../text/glob.ts";
import type { Input } from "./input.ts";
import { withShortPath } from "./long-paths.ts";

interface Level {
  /** Ends in a separator. */
  prefix: string;
  /** Both sorted. */
  directories: string[];
  others: string[];
  nextDirectory: number;
  nextOther: number;
}

function matchesAny(globs: Glob[], name: string): boolean {
  return globs.length > 0 && globs.some((glob) => matchesGlob(glob, name));
}

export class Walk {
  private readonly host: Host;
  private readonly isRecursive: boolean;
  private readonly includes: Glob[];
  private readonly excludes: Glob[];
  private readonly levels: Level[] = [];

  constructor(host: Host, options: Options) {
    this.host = host;
    this.isRecursive = options.recursive;
    this.includes = options.includes.map((pattern) => compileGlob(pattern));
    this.excludes = options.excludes.map((pattern) => compileGlob(pattern));
  }

  /** Makes `next` give this directory's files. If it cannot be read, returns it as a failed input. */
  enter(path: string): Input | undefined {
    const { host } = this;
    const listing = withShortPath(host, path, (short) => host.files.list(short));
    const isEnded = path.endsWith("/") || (host.platform === "windows" && path.endsWith("\\"));
    this.levels.push({
      prefix: isEnded ? path : `${path}/`,
      directories: this.isRecursive ? listing.directories.sort() : [],
      others: listing.others.sort(),
      nextDirectory: 0,
      nextOther: 0,
    });
    if (listing.error === 0) return undefined;
    const { error } = listing;
    return {
      name: path,
      origin: "directory",
      info: UNKNOWN,
      error,
      refusal: "",
    };
  }

  next(): Input | undefined {
    while (this.levels.length > 0) {
      const level = this.levels[this.levels.length - 1];
      if (level === undefined) break;
      const directory = level.directories[level.nextDirectory] ?? "";
      const other = level.others[level.nextOther] ?? "";
      let input: Input | undefined;
      if (directory !== "" && (other === "" || directory < other)) {
        level.nextDirectory++;
        if (!matchesAny(this.excludes, directory)) input = this.enter(level.prefix + directory);
      } else if (other !== "") {
        level.nextOther++;
        input = this.fileInput(level.prefix, other);
      } else {
        this.levels.pop();
      }
      if (input !== undefined) return input;
    }
    return undefined;
  }

  /** What cannot be examined is kept, so that opening it reports the reason. */
  private fileInput(prefix: string, base: string): Input | undefined {
    if (matchesAny(this.excludes, base)) return undefined;
    if (this.includes.length > 0 && !matchesAny(this.includes, base)) return undefined;
    const { host } = this;
    const name = prefix + base;
    const info = withShortPath(host, name, (short) => host.files.stat(short));
    if (info.kind !== "file" && info.kind !== "unknown") return undefined;
    return { name, origin: "directory", info, error: 0, refusal: "" };
  }
}

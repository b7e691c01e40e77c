// The same executable can start a tenth sooner for the way that Linux has cached it, and no number of runs
// would show that. So each round times fresh copies, all written in the same way, and what luck is left
// becomes noise that the interval covers.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { ENVIRONMENT } from "./hyperfine.ts";
import { EMPTY_FILE } from "./startup-setup.ts";

function located(command: string): string | undefined {
  if (command !== basename(command)) return command;
  const paths = (ENVIRONMENT.PATH ?? "").split(delimiter).map((folder) => join(folder, command));
  return paths.find((path) => existsSync(path));
}

export class Copies {
  /** Where the commands run. It holds the empty file. */
  private readonly directory: string;
  private readonly folder: string;
  /** Undefined for a command that must be timed where it is. */
  private readonly contents = new Map<string, Buffer | undefined>();
  private readonly made = new Map<string, string>();

  constructor(directory: string) {
    this.directory = directory;
    this.folder = join(directory, "copies");
  }

  /** What to run in place of `command`, until the next `discard`. */
  of(command: string): string {
    if (!this.contents.has(command)) this.contents.set(command, this.movableContent(command));
    const content = this.contents.get(command);
    if (content === undefined) return command;
    const copy = this.made.get(command) ?? this.write(command, content);
    this.made.set(command, copy);
    return copy;
  }

  discard(): void {
    rmSync(this.folder, { recursive: true, force: true });
    this.made.clear();
  }

  /** It keeps its name, which a program may go by. */
  private write(command: string, content: Buffer): string {
    mkdirSync(this.folder, { recursive: true });
    const copy = join(mkdtempSync(join(this.folder, "of-")), basename(command));
    writeFileSync(copy, content, { mode: 0o755 });
    return copy;
  }

  /** A script's time is that of what it runs. A program may need files beside it, or a disk that lets it run. */
  private movableContent(command: string): Buffer | undefined {
    const outcome = (path: string): string => {
      const options = { cwd: this.directory, env: ENVIRONMENT, encoding: "utf8" } as const;
      const { status, stdout } = spawnSync(path, [EMPTY_FILE], options);
      return `${status} ${stdout}`;
    };
    try {
      const content = readFileSync(located(command) ?? "");
      if (content.toString("latin1", 0, 2) === "#!") return undefined;
      return outcome(this.write(command, content)) === outcome(command) ? content : undefined;
    } catch {
      // It may be one that can be run and not read.
      return undefined;
    }
  }
}

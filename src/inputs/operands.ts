// Turns names, from the command line or from a list, into inputs.

import { type FileInfo, type Host, STDIN } from "../host/host.ts";
import type { Settings } from "../options/settings.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import type { Input, Inputs } from "./input.ts";
import type { WalkLog } from "./walk/log.ts";
import { Walk } from "./walk/walk.ts";
import { threadsDeserved, workFor } from "./work.ts";

/** Gives the next few names; none once they have run out. */
export type Names = () => string[];

export function listName(settings: Settings): string | undefined {
  return settings.options.nulList ?? settings.options.lineList;
}

function refusalOf(settings: Settings, name: string, position: number): string {
  if (name === "-" && listName(settings) === "-") {
    return "when reading file names from standard input, no file name of '-' allowed";
  }
  if (name !== "" && !name.includes("\0")) return "";
  const list = listName(settings);
  const place = list === undefined ? "" : `${quotedIfNeeded(list, settings.locale)}:${position}: `;
  if (name === "") return `${place}invalid zero-length file name`;
  return `${place}a name holds a NUL byte; for NUL-ended names use --files0-from`;
}

export function examineAll(host: Host, settings: Settings, paths: string[]): () => FileInfo[] {
  const threads = threadsDeserved(host, settings.options.threads, paths.length * workFor(0));
  return host.threads.statAll(paths, threads);
}

/** `position` is how many names came before these. */
function namedInputs(host: Host, settings: Settings, names: string[], position: number): Input[] {
  if (names.length === 0) return [];
  const { operands } = settings.options;
  const isImplied = operands.length === 0 && listName(settings) === undefined;
  const inputs: Input[] = [];
  for (const info of examineAll(host, settings, names)()) {
    const name = names[inputs.length] ?? "";
    const refusal = refusalOf(settings, name, position + inputs.length + 1);
    const input: Input = { name, origin: "operand", info, error: 0, refusal };
    if (name === "-") {
      input.origin = isImplied ? "implied stdin" : "stdin";
      input.info = host.files.statOpen(STDIN);
    }
    inputs.push(input);
  }
  return inputs;
}

export function inputsFor(host: Host, settings: Settings, names: Names, log: WalkLog): Inputs {
  const walk = new Walk(host, settings, log);
  let named: Input[] = [];
  let given = 0;
  let position = 0;
  return (): Input | undefined => {
    while (true) {
      const found = walk.next();
      if (found !== undefined) return found;
      if (given === named.length) {
        position += given;
        named = namedInputs(host, settings, names(), position);
        given = 0;
      }
      const input = named[given];
      if (input === undefined) return undefined;
      given++;
      const isWalked = input.origin === "operand" && input.info.kind === "directory";
      if (!isWalked || !settings.expandsDirectories) return input;
      walk.start(input.name);
    }
  };
}

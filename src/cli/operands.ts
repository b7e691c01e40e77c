// Turns names, from the command line or from a list, into inputs.

import type { Input, Inputs } from "../count/input.ts";
import { type Host, STDIN } from "../host/host.ts";
import { quotedIfNeeded } from "../text/shell-quote.ts";
import type { Settings } from "./settings.ts";
import { Walk } from "./walk.ts";

/** Gives each name in turn, then undefined. */
export type Names = () => string | undefined;

export function listName(settings: Settings): string | undefined {
  return settings.options.nulList ?? settings.options.lineList;
}

function refusalOf(settings: Settings, name: string, position: number): string {
  const list = listName(settings);
  if (name === "-" && list === "-") {
    return "when reading file names from standard input, no file name of '-' allowed";
  }
  if (name !== "" && !name.includes("\0")) return "";
  const place = list === undefined ? "" : `${quotedIfNeeded(list, settings.locale)}:${position}: `;
  if (name === "") return `${place}invalid zero-length file name`;
  return `${place}a name holds a NUL byte; for NUL-ended names use --files0-from`;
}

function namedInput(host: Host, settings: Settings, name: string, position: number): Input {
  const refusal = refusalOf(settings, name, position);
  if (name === "-") {
    return { name, origin: "stdin", info: host.files.statOpen(STDIN), error: 0, refusal };
  }
  const input: Input = {
    name,
    origin: "operand",
    info: { kind: "unknown", size: 0 },
    error: 0,
    refusal,
  };
  if (refusal === "") input.info = host.files.stat(name);
  return input;
}

export function inputsFor(host: Host, settings: Settings, names: Names): Inputs {
  const walk = new Walk(host, settings.options);
  const isImplied = settings.options.operands.length === 0 && listName(settings) === undefined;
  let position = 0;
  return (): Input | undefined => {
    while (true) {
      const found = walk.next();
      if (found !== undefined) return found;
      const name = names();
      if (name === undefined) return undefined;
      position++;
      const input = namedInput(host, settings, name, position);
      if (isImplied) input.origin = "implied stdin";
      const isWalked = input.origin === "operand" && input.info.kind === "directory";
      if (!isWalked || !settings.expandsDirectories) return input;
      const unreadable = walk.enter(name);
      if (unreadable !== undefined) return unreadable;
    }
  };
}

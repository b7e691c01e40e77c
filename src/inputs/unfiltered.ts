// Finds the operands that a filter would have passed over in their directory, as `lc --gitignore *` has.

import type { Host, Listing } from "../host/host.ts";
import type { Input } from "./input.ts";
import type { Scope, Sieve } from "./walk/entry-filter.ts";
import type { WalkLog } from "./walk/log.ts";
import { withSlashes } from "./walk/paths.ts";

/** Only --gitignore needs a directory's entries, and so `lists` it. */
export function logExemptions(
  host: Host,
  sieve: Sieve,
  lists: boolean,
  inputs: Input[],
  log: WalkLog,
): void {
  const unlisted: Listing = { error: 0, count: 0, bytes: Buffer.alloc(0) };
  let lastParent = "";
  let scope: Scope | undefined;
  for (const { name: operand, origin, info } of inputs) {
    if (origin !== "operand" || (info.kind !== "file" && info.kind !== "directory")) continue;
    let path = withSlashes(host, operand);
    while (path.endsWith("/")) path = path.slice(0, -1);
    const start = path.lastIndexOf("/") + 1;
    const name = path.slice(start);
    if (name === "" || name === "." || name === "..") continue;
    const parent = start === 0 ? "." : path.slice(0, start);
    if (scope === undefined || parent !== lastParent) {
      scope = sieve.start(parent, lists ? host.files.list(parent) : unlisted);
    }
    lastParent = parent;
    const cause = sieve.objection(scope, name, info.kind === "directory");
    if (cause !== 0) log.exempt(operand, cause);
  }
}

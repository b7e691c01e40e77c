import type { Host } from "../../host/host.ts";
import { composed } from "../../text/compose.ts";

/** A name, a path or the user's glob, as globs and git's index are compared with it. */
export function matchedForm(host: Host, text: string): string {
  return host.platform === "macos" ? composed(text) : text;
}

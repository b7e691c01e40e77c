// Changes C that others have written or generated.

import { fail } from "../project.ts";

export type Patch = [pattern: RegExp | string, replacement: string];

/** Applies each patch everywhere. One that matches nothing ends the build, since the C has changed. */
export function patched(source: string, patches: Patch[]): string {
  return patches.reduce((text, [pattern, replacement]) => {
    const result = text.replaceAll(pattern, replacement);
    return result !== text ? result : fail(`nothing in the C matches ${pattern}`);
  }, source);
}

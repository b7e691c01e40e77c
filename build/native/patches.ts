// Changes C that others have written or generated.

import { fail } from "../project.ts";

/** `places` is how many matches there must be, for a patch that would be unsafe in any other place. */
export type Patch = [pattern: RegExp | string, replacement: string, places?: number];

/** Applies each patch everywhere. One that matches nothing ends the build, since the C has changed. */
export function patched(source: string, patches: Patch[]): string {
  return patches.reduce((text, [pattern, replacement, places]) => {
    let found = 0;
    text.replaceAll(pattern, () => `${found++}`);
    if (places !== undefined && found !== places)
      fail(`${pattern} matches ${found} places in the C, not ${places}`);
    return found > 0
      ? text.replaceAll(pattern, replacement)
      : fail(`nothing in the C matches ${pattern}`);
  }, source);
}

// Rewrites a glob so that its ASCII letters match in either case: `*.csv` becomes `*.[cC][sS][vV]`.

import { lowerCase, upperCase } from "./ascii.ts";
import { afterSet } from "./glob.ts";

function bothCases(text: string): string {
  return lowerCase(text) === upperCase(text) ? text : lowerCase(text) + upperCase(text);
}

/** `members` is what stands between a set's brackets. */
function inEitherCase(members: string): string {
  let result = "";
  for (let at = 0; at < members.length; ) {
    const classEnd = members.startsWith("[:", at) ? members.indexOf(":]", at) + 2 : 0;
    const isRange = members.charAt(at + 1) === "-" && at + 2 < members.length;
    const member = members.slice(at, classEnd > at + 1 ? classEnd : at + (isRange ? 3 : 1));
    if (member === "[:upper:]" || member === "[:lower:]") result += "[:alpha:]";
    else result += member.length > 3 ? member : bothCases(member);
    at += member.length;
  }
  return result;
}

export function inAnyCase(pattern: string): string {
  let result = "";
  for (let at = 0; at < pattern.length; at++) {
    const setEnd = pattern.charAt(at) === "[" ? afterSet(pattern, at) : -1;
    if (setEnd >= 0) {
      result += `[${inEitherCase(pattern.slice(at + 1, setEnd - 1))}]`;
      at = setEnd - 1;
      continue;
    }
    // A bracket that never closes is text, and a set that is added here must not close it.
    const backslash = "\\[".includes(pattern.charAt(at)) ? "\\" : "";
    if (pattern.charAt(at) === "\\") at++;
    const cases = bothCases(pattern.charAt(at));
    result += cases.length > 1 ? `[${cases}]` : backslash + cases;
  }
  return result;
}

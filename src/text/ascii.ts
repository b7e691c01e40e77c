// `toUpperCase` and `toLowerCase` would link Unicode tables and a regex engine into the native build.

function shifted(text: string, first: number, distance: number): string {
  let result = "";
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < first || code >= first + 26) continue;
    result += text.slice(copied, index) + String.fromCharCode(code + distance);
    copied = index + 1;
  }
  return copied === 0 ? text : result + text.slice(copied);
}

export function upperCase(text: string): string {
  return shifted(text, 0x61, -0x20);
}

export function lowerCase(text: string): string {
  return shifted(text, 0x41, 0x20);
}

/** Negative unless it is all digits. */
export function wholeNumber(text: string): number {
  let value = text === "" ? -1 : 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

// `toUpperCase` and `toLowerCase` would link Unicode tables and a regex engine into the native build.

function shifted(text: string, first: number, distance: number): string {
  let result = "";
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    result += String.fromCharCode(code >= first && code < first + 26 ? code + distance : code);
  }
  return result;
}

export function upperCase(text: string): string {
  return shifted(text, 0x61, -0x20);
}

export function lowerCase(text: string): string {
  return shifted(text, 0x41, 0x20);
}

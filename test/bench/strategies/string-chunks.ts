import { createReadStream } from "node:fs";
import { isAsciiSeparator, nonAsciiSeparators } from "../../../src/text/separators.ts";

const separators = new Set(nonAsciiSeparators(false));
const input = createReadStream(process.argv[2] ?? "", "utf8");
let lines = 0;
let words = 0;
let inWord = false;
input.on("data", (chunk) => {
  const text = chunk as string;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const separates = code < 0x80 ? isAsciiSeparator(code) : separators.has(code);
    if (code === 0x0a) lines++;
    if (!separates && !inWord) words++;
    inWord = !separates;
  }
});
input.on("end", () => console.log(lines, words, input.bytesRead));

import { openSync, readSync } from "node:fs";

const fd = openSync(process.argv[2] ?? "", "r");
const buffer = Buffer.alloc(Number(process.argv[3]));
let lines = 0;
let words = 0;
let bytes = 0;
let inWord = false;
for (let length = readSync(fd, buffer); length > 0; length = readSync(fd, buffer)) {
  bytes += length;
  for (let index = 0; index < length; index++) {
    const byte = buffer[index] ?? 0;
    const separates = byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
    if (byte === 0x0a) lines++;
    if (!separates && !inWord) words++;
    inWord = !separates;
  }
}
console.log(lines, words, bytes);

import { readFileSync } from "node:fs";

const text = readFileSync(process.argv[2] ?? "", "utf8");
const words = text.split(/\s+/).filter((word) => word !== "");
console.log(text.split("\n").length - 1, words.length, Buffer.byteLength(text));

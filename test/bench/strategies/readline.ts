import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

const input = createReadStream(process.argv[2] ?? "");
let lines = 0;
let words = 0;
createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY })
  .on("line", (line) => {
    lines++;
    words += line.match(/\S+/g)?.length ?? 0;
  })
  .on("close", () => console.log(lines, words, input.bytesRead));

// Text to count: made from a seed, or taken from a corpus.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError } from "./cli.ts";

export type Language = "english" | "french" | "chinese";

/** Gives whole numbers below `limit`, by xorshift. */
export function seededRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

const COMMON_LETTERS = "eeeeeeetttttaaaaoooiiinnnssshhrrrddllcumwfgypbvk";

/** Words and lines of natural lengths, with about as much non-ASCII as real books have. */
function generatedText(language: Language, bytes: number): Buffer {
  const random = seededRandom(20261220);
  const pick = (choices: string): string => choices.charAt(random(choices.length));
  const letter = (): string => {
    if (language === "chinese") return String.fromCharCode(0x4e00 + random(0x5000));
    if (language === "french") return random(30) === 0 ? pick("éééèàêç’") : pick(COMMON_LETTERS);
    return random(2000) === 0 ? "—" : pick(COMMON_LETTERS);
  };
  const gap = (): string => (language === "chinese" ? pick("，，，。。　") : " ");
  const lineLength = language === "chinese" ? 30 : 66;
  const lines: string[] = [];
  for (let size = 0; size < bytes; ) {
    let line = "";
    for (const length = random(5) === 0 ? random(lineLength) : lineLength; line.length < length; ) {
      line += Array.from({ length: 1 + random(5) + random(4) }, letter).join("") + gap();
    }
    lines.push(`${line.trimEnd()}\n`);
    size += Buffer.byteLength(line.trimEnd()) + 1;
  }
  return Buffer.from(lines.join(""));
}

/** French and Chinese are in files so named; English is every `.txt` file in a subdirectory. */
function corpusText(language: Language, corpus: string): Buffer {
  if (language !== "english") return readFileSync(join(corpus, `${language}.txt`));
  const names = readdirSync(corpus, { recursive: true, encoding: "utf8" });
  const books = names.filter((name) => name.includes("/") && name.endsWith(".txt")).sort();
  if (books.length === 0)
    throw new BenchError(`${corpus} has no subdirectory of English .txt files`);
  return Buffer.concat(books.map((name) => readFileSync(join(corpus, name))));
}

export function sampleText(language: Language, corpus: string | undefined): Buffer {
  if (corpus === undefined) return generatedText(language, 4_000_000);
  // Counters rightly differ on marks and stray controls, and those here must be comparable.
  return Buffer.from(
    corpusText(language, corpus)
      .toString()
      .replace(/\ufeff|(?!\s)\p{Cc}/gu, ""),
  );
}

/** About `bytes` of whole lines, starting near `from` and wrapping round. */
export function excerpt(text: Buffer, from: number, bytes: number): Buffer {
  const start = text.indexOf("\n", from % text.length) + 1;
  const repeated = Buffer.alloc(start + bytes, text);
  return repeated.subarray(start, repeated.lastIndexOf("\n") + 1);
}

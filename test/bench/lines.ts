// Tables and source code, made of a text's words.

import { seededRandom } from "./text.ts";

type Random = (limit: number) => number;

function linesOf(
  text: Buffer,
  seed: number,
  line: (index: number, phrase: (length: number) => string, random: Random) => string,
  length = 40_000,
): Buffer {
  const random = seededRandom(seed);
  const words = text.toString().replace(/[",]/g, "").split(/\s+/);
  const phrase = (length: number): string => {
    const first = random(words.length - length);
    return words.slice(first, first + length).join(" ");
  };
  return Buffer.from(Array.from({ length }, (_, index) => line(index, phrase, random)).join(""));
}

/** Four fields, one of them quoted prose; a third of those hold a line end. */
export function csvRows(text: Buffer): Buffer {
  return linesOf(text, 3, (index, phrase, random) => {
    const more = [`\n${phrase(6)}`, `, ""${phrase(1)}""`, ""][random(3)];
    return `${index},${phrase(1)},"${phrase(3 + random(10))}${more}",${random(1e5) / 100}\n`;
  });
}

/** As MySQL dumps a table, with a NULL or an escaped line end in some rows. */
export function dumpRows(text: Buffer): Buffer {
  return linesOf(text, 9, (index, phrase, random) => {
    const more = random(10) === 0 ? `\\\n${phrase(6)}` : "";
    return `${index}\t${phrase(1)}\t${phrase(3 + random(10))}${more}\t${random(4) === 0 ? "\\N" : random(1e5)}\n`;
  });
}

/** Indented; a fifth of the lines are blank, and as many are comments. */
export function codeLines(text: Buffer): Buffer {
  return linesOf(text, 10, (_index, phrase, random) => {
    const kind = random(10);
    const start = "  ".repeat(random(5)) + (["# ", "// "][kind] ?? "");
    return kind >= 8 ? "\n" : `${start}${phrase(1 + random(10))}\n`;
  });
}

/** JSON Lines of about 160 bytes, with three closing brackets each. */
export function jsonEvents(text: Buffer): Buffer {
  return linesOf(text, 11, (id, phrase, random) => {
    const user = { id: random(1e6), name: phrase(2) };
    const event = { id, time: 1.7e12 + random(1e9), user, tags: [phrase(1), phrase(1)] };
    return `${JSON.stringify({ ...event, message: phrase(3 + random(12)) })}\n`;
  });
}

/** JSON Lines of about 3 KB, which are mostly prose with escapes. */
export function jsonTexts(text: Buffer): Buffer {
  const line = (id: number, phrase: (length: number) => string, random: Random): string => {
    const prose = Array.from({ length: 1 + random(12) }, () => `${phrase(75)} "${phrase(5)}"`);
    return `${JSON.stringify({ id, text: prose.join("\n"), meta: { source: phrase(2) } })}\n`;
  };
  return linesOf(text, 12, line, 2000);
}

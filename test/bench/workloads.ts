// The inputs of the throughput benchmark.

import { closeSync, fsyncSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { excerpt, type Language, sampleText, seededRandom } from "./text.ts";

export interface Written {
  /** Relative to the directory. */
  files: string[];
  bytes: number;
}

export interface Workload {
  name: string;
  /** The options to time it with; "" is the default counts. */
  flags: string[];
  isPiped?: boolean;
  /** Shell commands to time it against, in place of the other counters. One that fails is left out. */
  rivals?: string[];
  /** Other options to time the native build with, beside those. */
  ownFlags?: string[];
  /** Its files are evicted from the page cache before each run. */
  isCold?: boolean;
  /** It runs only if it is asked for by name. */
  isOptional?: boolean;
  write: (directory: string) => Written;
}

export const MB = 1_000_000;
const WC_FLAGS = ["", "-l", "-m", "-L"];

/** Synced, so that writing back does not disturb the timing. */
export function writeRepeated(
  directory: string,
  piece: Buffer,
  bytes: number,
  start = Buffer.alloc(0),
): Written {
  const fd = openSync(join(directory, "input"), "w");
  const times = Math.max(1, Math.round(bytes / piece.length));
  writeFileSync(fd, start);
  for (let time = 0; time < times; time++) writeFileSync(fd, piece);
  fsyncSync(fd);
  closeSync(fd);
  return { files: ["input"], bytes: start.length + times * piece.length };
}

function randomBytes(): Buffer {
  const random = seededRandom(1);
  return Buffer.from(Uint32Array.from({ length: MB }, () => random(2 ** 32)).buffer);
}

/** Rows such as "0.1234567 1234567", 18 bytes on average. */
function numberRows(count: number): Buffer {
  const random = seededRandom(2);
  const row = (): string => `${(random(1e7) / 1e7).toFixed(7)} ${random(1e7)}\n`;
  return Buffer.from(Array.from({ length: count }, row).join(""));
}

function writeSmallFiles(directory: string, text: Buffer, count: number): Written {
  const written: Written = { files: [], bytes: 0 };
  for (let index = 0; index < count; index++) {
    // Short, because hyperfine takes all of them in one argument; never mistakable for a count.
    const name = `f${index.toString(36)}`;
    const content = excerpt(text.subarray((index * 2048) % (text.length - 8192)), 0, 2048);
    writeFileSync(join(directory, name), content);
    written.files.push(name);
    written.bytes += content.length;
  }
  return written;
}

export function workloads(corpus: string | undefined, scale: number): Workload[] {
  const text = (language: Language): Buffer => sampleText(language, corpus);
  const repeated = (
    name: string,
    megabytes: number,
    piece: () => Buffer,
    flags = WC_FLAGS,
  ): Workload => ({
    name,
    flags,
    write: (directory) => writeRepeated(directory, piece(), megabytes * MB * scale),
  });
  const utf16 = (language: Language): Workload => ({
    name: `${language}-utf16`,
    flags: [""],
    write: (directory) => {
      const piece = Buffer.from(text(language).toString(), "utf16le");
      return writeRepeated(directory, piece, 256 * MB * scale, Buffer.from([0xff, 0xfe]));
    },
  });
  const oneLine = (): Buffer =>
    Buffer.from(
      text("english")
        .toString()
        .replace(/[\r\n]/g, " "),
    );
  return [
    repeated("english", 1000, () => text("english"), [...WC_FLAGS, "--logical-lines"]),
    repeated("french", 256, () => text("french")),
    repeated("chinese", 256, () => text("chinese")),
    repeated("random", 256, randomBytes),
    repeated("one-line", 256, oneLine),
    repeated("rows", 179, () => numberRows(250_000)),
    {
      name: "small-files",
      flags: WC_FLAGS,
      write: (directory) =>
        writeSmallFiles(directory, text("english"), Math.ceil(20_000 * Math.min(scale, 1))),
    },
    { ...repeated("pipe", 1000, () => text("english")), isPiped: true },
    utf16("english"),
    utf16("french"),
    utf16("chinese"),
  ];
}

import { readFileSync } from "node:fs";

export function toBytes(text: string): string {
  return /[^ -~]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** Node replaces bytes that are not UTF-8 in `argv`; Linux still has the originals. */
export function argumentBytes(args: string[]): string[] {
  if (process.platform === "linux" && args.some((argument) => argument.includes("\ufffd"))) {
    try {
      return readFileSync("/proc/self/cmdline", "latin1")
        .split("\0")
        .slice(-1 - args.length, -1);
    } catch {
      // Without /proc such a name is reported as missing.
    }
  }
  return args.map(toBytes);
}

import { readFileSync } from "node:fs";

const RECHECK_MS = 1000;

export function isTerminal(fd: number): boolean {
  return (require("node:tty") as typeof import("node:tty")).isatty(fd);
}

/** This process's group, then its terminal's foreground group. Node has no call for either. */
function processGroups(): number[] {
  if (process.platform === "linux") {
    const status = readFileSync("/proc/self/stat", "latin1");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return [Number(fields[2]), Number(fields[5])];
  }
  const { execFileSync } = require("node:child_process") as typeof import("node:child_process");
  const args = ["-o", "pgid=", "-o", "tpgid=", "-p", `${process.pid}`];
  const printed = execFileSync("/bin/ps", args, { stdio: ["ignore", "pipe", "ignore"] });
  return printed.toString().trim().split(/\s+/).map(Number);
}

let wasInBackground = false;
let nextCheckAt = 0;

export function isInBackground(): boolean {
  if (process.platform === "win32") return false;
  if (Date.now() < nextCheckAt) return wasInBackground;
  // Starting ps is too slow to do for every frame.
  if (process.platform !== "linux") nextCheckAt = Date.now() + RECHECK_MS;
  try {
    const [own, foreground = 0] = processGroups();
    wasInBackground = foreground > 0 && foreground !== own;
  } catch {
    // Silence is the safe guess.
    wasInBackground = true;
  }
  return wasInBackground;
}

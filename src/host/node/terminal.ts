import { fstatSync, readFileSync, statSync } from "node:fs";

const RECHECK_MS = 1000;

/** Loading node:tty takes a twentieth of a short run, so files, pipes and /dev/null are told first. */
function mayBeTerminal(fd: number): boolean {
  try {
    const stats = fstatSync(fd);
    return (
      stats.isCharacterDevice() &&
      (process.platform === "win32" || stats.rdev !== statSync("/dev/null").rdev)
    );
  } catch {
    return true;
  }
}

export function isTerminal(fd: number): boolean {
  if (!mayBeTerminal(fd)) return false;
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

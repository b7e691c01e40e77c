// Ends the process as a C program would end.
//
// On exit, and on SIGINT and SIGTERM, Node puts back the terminal modes that it saw at start. That
// undoes what a pager further down the pipeline has set since.

import { STDERR, STDIN, STDOUT } from "../../host.ts";
import { closeBesideWorkers } from "../jobs/workers.ts";

const HAS_SIGNALS = process.platform !== "win32";

function restoreDefaultAction(signal: NodeJS.Signals): void {
  // Removing the last listener does that.
  process.on(signal, () => {}).removeAllListeners(signal);
}

export function dieAtOnceOfSignals(): void {
  if (!HAS_SIGNALS) return;
  restoreDefaultAction("SIGINT");
  restoreDefaultAction("SIGTERM");
}

/** Node ignores SIGPIPE, but xargs and its like tell death by it from an exit status. */
export function dieOfClosedPipe(): void {
  if (!HAS_SIGNALS) return;
  restoreDefaultAction("SIGPIPE");
  process.kill(process.pid, "SIGPIPE");
}

export function exit(status: number): never {
  // Node leaves alone a descriptor that is closed, or is no longer the same file.
  for (const fd of [STDIN, STDOUT, STDERR]) closeBesideWorkers(fd);
  process.exit(status);
}

import { nodeHost } from "./host/node/host.ts";
import { main, STATUS_CLOSED_PIPE } from "./main.ts";

// Filled in by build/pkg/bundle.ts.
declare const KERNEL_BASE64: string;
declare const WORKER_SOURCE: string;

/** Node ignores SIGPIPE, but xargs and its like tell death by it from an exit status. */
function dieOfClosedPipe(): void {
  // Removing the last listener restores the default action.
  process.on("SIGPIPE", () => {}).removeAllListeners("SIGPIPE");
  process.kill(process.pid, "SIGPIPE");
}

const status = main(nodeHost(() => Buffer.from(KERNEL_BASE64, "base64"), WORKER_SOURCE));
if (status === STATUS_CLOSED_PIPE && process.platform !== "win32") dieOfClosedPipe();
process.exit(status);

// The entry point of the pkg build and of the npm package.

import { nodeHost } from "./host/node/host.ts";
import { dieAtOnceOfSignals, dieOfClosedPipe, exit } from "./host/node/runtime/exit.ts";
import { main, STATUS_CLOSED_PIPE } from "./main.ts";

// Filled in by build/pkg/bundle.ts.
declare const KERNEL_BASE64: string;
declare const WORKER_SOURCE: string;

dieAtOnceOfSignals();
const status = main(nodeHost(() => Buffer.from(KERNEL_BASE64, "base64"), WORKER_SOURCE));
if (status === STATUS_CLOSED_PIPE) dieOfClosedPipe();
exit(status);

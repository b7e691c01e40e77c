// The entry point of the pkg build and of the npm package.

import { nodeHost } from "./host/node/host.ts";
import { dieAtOnceOfSignals, dieOfClosedPipe, exit } from "./host/node/runtime/exit.ts";
import { main, STATUS_CLOSED_PIPE } from "./main.ts";

// The build supplies these two: see build/pkg/bundle.ts and code-cache.ts.
declare const readKernel: () => Uint8Array<ArrayBuffer>;
declare const readWorker: () => string;

dieAtOnceOfSignals();
const status = main(nodeHost(readKernel, readWorker));
if (status === STATUS_CLOSED_PIPE) dieOfClosedPipe();
exit(status);

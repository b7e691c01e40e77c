// Runs src/count/ in the test's own process.

import { Engine } from "../../src/count/engine.ts";
import { OpenInput } from "../../src/count/open-input.ts";
import { Pacer } from "../../src/count/pacer.ts";
import { nodeFiles } from "../../src/host/node/files.ts";
import { nodeJobs } from "../../src/host/node/jobs/queue.ts";
import { PaceBoard } from "../../src/host/node/storage/pace-board.ts";
import { Stretch } from "../../src/inputs/stretch.ts";
import { READ_AHEAD_PER_THREAD } from "../../src/kernel/protocol/storage.ts";
import { defaultOptions } from "../../src/options/options.ts";
import { BINARY } from "./kernel.ts";

/** Files are split as for so many threads, but this one does all their jobs, in order. */
export function hostOnOneThread(threads = 2) {
  const pace = new PaceBoard(undefined, new SharedArrayBuffer(threads * READ_AHEAD_PER_THREAD));
  const { queue, storage } = nodeJobs(
    () => BINARY,
    () => "",
    pace,
  );
  return {
    files: nodeFiles,
    // Reports of real reads would make a test depend on how long those take.
    storage: { ...storage, nextTimings: () => undefined },
    queue: { ...queue, share: () => threads },
    threads: { limit: threads },
  };
}

export function countOpenFile(host, mode, fd, pacer = new Pacer(host, 0)) {
  const options = { ...defaultOptions(), threads: host.threads.limit };
  const input = new OpenInput(
    new Engine(host, { mode, options, showsNotes: true }, pacer),
    new Stretch(fd),
    0,
    false,
  );
  for (;;) {
    const tally = input.advance();
    if (tally !== undefined) return tally;
  }
}

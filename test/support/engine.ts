// Runs src/count/ in the test's own process.

import { Engine } from "../../src/count/engine.ts";
import { OpenInput } from "../../src/count/open-input.ts";
import { Pacer } from "../../src/count/pacer.ts";
import { nodeFiles } from "../../src/host/node/files.ts";
import { nodeJobs } from "../../src/host/node/jobs/queue.ts";
import { Section } from "../../src/inputs/section.ts";
import { Options } from "../../src/options/options.ts";
import { BINARY } from "./kernel.ts";

/** Files are split as for so many threads, but this one does all their jobs, in order. */
export function hostOnOneThread(threads = 2) {
  const { queue, storage } = nodeJobs(
    () => BINARY,
    () => "",
  );
  return {
    files: nodeFiles,
    unzeroed: (size) => Buffer.allocUnsafe(size),
    // Reports of real reads would make a test depend on how long those take.
    storage: { ...storage, nextTimings: () => undefined, canReadAhead: () => true },
    queue: { ...queue, share: () => threads },
    threads: { limit: threads },
  };
}

/** From now on, the pacer takes storage for slow. */
export function slowDown(pacer) {
  pacer.start();
  pacer.pace.readsAhead = () => true;
}

export function countOpenFile(host, mode, fd, pacer = new Pacer(host, 0)) {
  const options = { ...new Options(), threads: host.threads.limit };
  const engine = new Engine(host, { mode, options, looksForNotes: true }, pacer);
  return finish(engine, new OpenInput(engine, new Section(fd), 0, false));
}

/** Drives an open input, or its ranges, as the scheduler would. Returns the tally. */
export function finish(engine, counting) {
  while (counting.tally === undefined) if (!counting.advance()) engine.work();
  return counting.tally;
}

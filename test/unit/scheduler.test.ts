// The whole program, on a fake queue that finishes its jobs in a seeded order, and leaves some without memory.

import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Engine, Ticket } from "../../src/count/engine.ts";
import { Pacer } from "../../src/count/pacer.ts";
import { nodeHost } from "../../src/host/node/host.ts";
import { Section } from "../../src/inputs/section.ts";
import { NO_KERNEL } from "../../src/jobs/job.ts";
import { emptyTally } from "../../src/jobs/tally.ts";
import * as Flag from "../../src/kernel/protocol/flag.ts";
import * as JobField from "../../src/kernel/protocol/job-field.ts";
import { MAX_JOBS } from "../../src/kernel/protocol/limits.ts";
import * as Role from "../../src/kernel/protocol/role.ts";
import * as Status from "../../src/kernel/protocol/status.ts";
import { main } from "../../src/main.ts";
import { readSettings } from "../../src/options/settings.ts";
import { seededRandom } from "../bench/text.ts";
import { runs, SEED } from "../support/arbitraries.ts";
import { BINARY } from "../support/kernel.ts";
import { once } from "../support/once.ts";
import { lastingDirectory } from "../support/scratch.ts";

const THREADS = 4;

const asks = (job, flag) => (job.get(JobField.FLAGS) & flag) !== 0;

/** A job that is fed has a kernel and no file, and is queued only if it needs no memory. */
const mayLackMemory = (job) =>
  !asks(job, Flag.ALONE) &&
  (job.kernel === NO_KERNEL
    ? job.get(JobField.MODE) !== 0 && job.get(JobField.METHOD) !== 1
    : job.fd >= 0);

/** `seen` has what was printed, what is still open, and what the queue has met. */
function fakeHost(args, seed) {
  const real = nodeHost(
    () => BINARY,
    () => "",
  );
  const random = seededRandom(seed);
  const slots = [];
  const seen = { printed: "", open: new Set(), mostAtOnce: 0, slices: 0, besideAlone: 0, slots };
  const opened = (kind, handle) => {
    if (handle >= 0) seen.open.add(`${kind} ${handle}`);
    return handle;
  };

  function finish(slot) {
    const { job } = slot;
    if (mayLackMemory(job) && random(25) === 0)
      return { ...emptyTally(), status: Status.NO_MEMORY };
    if (job.kernel !== NO_KERNEL) return real.kernels.run(job);
    real.queue.add(job);
    while (!real.queue.work());
    return real.queue.take();
  }

  const unfinished = () => slots.filter(({ tally }) => tally === undefined);
  const isDone = (place) => slots[place].tally !== undefined;
  const queue = {
    ...real.queue,
    add: (job) => {
      slots.push({ job, isAlone: asks(job, Flag.ALONE) });
      if (slots.length > 1 && slots.some((slot) => slot.isAlone)) seen.besideAlone++;
      if (job.kernel !== NO_KERNEL) seen.slices++;
      seen.mostAtOnce = Math.max(seen.mostAtOnce, slots.length);
    },
    share: () => THREADS,
    threadsUsed: () => THREADS,
    unfinished: () => unfinished().length,
    work: () => {
      const some = unfinished().slice(0, 2 * THREADS);
      const slot = some[random(some.length)];
      if (slot !== undefined) slot.tally = finish(slot);
      return isDone(0);
    },
    isDone,
    peek: (place) => slots[place].tally,
    take: () => slots.shift().tally,
  };
  const kernels = {
    ...real.kernels,
    open: () => opened("kernel", real.kernels.open()),
    close: (kernel) => {
      seen.open.delete(`kernel ${kernel}`);
      real.kernels.close(kernel);
    },
    canBeQueued: true,
  };
  const files = {
    ...real.files,
    open: (path) => opened("file", real.files.open(path)),
    openTemporary: () => opened("file", real.files.openTemporary()),
    close: (fd) => (seen.open.delete(`file ${fd}`) ? real.files.close(fd) : 0),
    write: (_fd, bytes) => {
      seen.printed += bytes;
      return 0;
    },
    isTerminal: () => false,
  };
  // Storage is quick, whatever the real reads take.
  const reports = [{ smallHits: 0, smallWait: 0, largeWait: 0, largeWork: 8000 }];
  const storage = {
    ...real.storage,
    nextTimings: () => reports.pop(),
    memoryLimit: () => Infinity,
  };
  const threads = { ...real.threads, limit: THREADS };
  return {
    seen,
    host: { ...real, program: "count", args, queue, kernels, files, storage, threads },
  };
}

const directory = once(() => {
  const cwd = lastingDirectory({});
  const script = `mkdir in; seq 3 > a; seq 100000 > b; seq 2500000 > c; gzip -1k b
    zip -q in/1.zip a b b.gz; tar czf in/2.tgz a b; cp c in/3.txt; tar c a c b | gzip -1 > in/4
    tar c c a | xz -0 -T2 --block-size=1MiB > in/5.txz; (cd in; zip -q 6.zip 1.zip 2.tgz; tar czf 7.tgz 6.zip)
    for n in $(seq 10 29); do tar czf in/8-$n.tgz a; done; echo no > in/9.zip`;
  execFileSync("bash", ["-ec", script], { cwd });
  return `${cwd}/in`;
});

const LINES = { a: 3, b: 100_000, "b.gz": 100_000, c: 2_500_000 };
const rows = (archive, names) => names.map((name) => `${LINES[name]} ${archive}/${name}`);
const inZip = (zip) => [
  ...rows(`${zip}/1.zip`, ["a", "b", "b.gz"]),
  ...rows(`${zip}/2.tgz`, ["a", "b"]),
];
const EXPECTED = [
  ...rows("1.zip", ["a", "b", "b.gz"]),
  ...rows("2.tgz", ["a", "b"]),
  "2500000 3.txt",
  ...rows("4", ["a", "c", "b"]),
  ...rows("5.txz", ["c", "a"]),
  ...inZip("6.zip"),
  ...inZip("7.tgz/6.zip"),
  ...Array.from({ length: 20 }, (_, n) => `3 8-${10 + n}.tgz/a`),
  "count: 9.zip: Holds no zip or tar, though it is named as one",
];

const SEEDS = Array.from({ length: runs(8).numRuns }, (_, n) => SEED + n);

test.each(SEEDS)("inputs are delivered in order, however their jobs finish (seed %i)", (seed) => {
  const { host, seen } = fakeHost(["-Al", `-j${THREADS}`, "--total=never", directory()], seed);
  expect(main(host)).toBe(1);
  const printed = seen.printed.replaceAll(`${directory()}/`, "").trim().split(/\n */);
  expect(printed).toEqual(EXPECTED);
  expect(seen).toMatchObject({ open: new Set(), slots: [], besideAlone: 0 });
  expect(seen.mostAtOnce).toBeGreaterThan(THREADS);
  expect(seen.slices).toBeGreaterThan(0);
});

test("the entries of many zips of one file each are in the queue at once", () => {
  const cwd = lastingDirectory({});
  execFileSync(
    "bash",
    ["-ec", "seq 10000 > a; for n in $(seq 200); do zip -q $n.zip a; done; rm a"],
    { cwd },
  );
  const { host, seen } = fakeHost(["-al", `-j${THREADS}`, "--total=only", cwd], SEED);
  expect(main(host)).toBe(0);
  expect(seen.printed).toBe("2000000\n");
  expect(seen.mostAtOnce).toBeGreaterThan(THREADS);
});

function engineOnFakeQueue() {
  const { host, seen } = fakeHost(["-c"], SEED);
  const engine = new Engine(host, readSettings(host, "count"), new Pacer(host, 0));
  const jobOf = (length) => {
    const section = new Section(-1);
    section.becomeBytes(Buffer.alloc(length));
    const job = engine.jobFor(section, Role.WHOLE, 0, 0, -1);
    job.set(JobField.MODE, 0);
    return job;
  };
  return { engine, seen, jobOf };
}

test("no job is lost when the queue is full, or has been granted to another", () => {
  const { engine, seen, jobOf } = engineOnFakeQueue();
  const tickets = Array.from({ length: 3 * MAX_JOBS }, () => new Ticket());
  tickets.forEach((ticket, number) => {
    if (number === 5 || number === 6 || number === 2000) engine.submitAlone(jobOf(number), ticket);
    else engine.submit(jobOf(number), 0, ticket);
  });
  engine.finishJobs();
  expect(tickets.map(({ tally }) => tally.bytes)).toEqual(tickets.map((_, number) => number));
  expect(seen).toMatchObject({ mostAtOnce: MAX_JOBS, besideAlone: 0 });
});

test("waiting with no job under way is an error, and no hang", () => {
  expect(() => engineOnFakeQueue().engine.work()).toThrow("nothing is under way");
});

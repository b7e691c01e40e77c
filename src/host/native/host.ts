import { type Job, NO_BYTES, NO_KERNEL } from "../../jobs/job.ts";
import { type Tally, tallyFrom } from "../../jobs/tally.ts";
import { MAX_THREADS } from "../../kernel/protocol/limits.ts";
import * as Timing from "../../kernel/protocol/timing.ts";
import { enlarged } from "../buffers.ts";
import { type FileInfo, type Host, type Listing, type Timings, timingsFrom } from "../host.ts";
import {
  addJob,
  argumentsSize,
  availableCores,
  bytesRead,
  carry,
  closeFile,
  closeKernel,
  copyArguments,
  dropOldest,
  entriesRead,
  finishStats,
  foldCase,
  hasSpareMemory,
  isInBackground,
  isJobDone,
  isTerminal,
  jobResult,
  KIND_DIRECTORY,
  KIND_OTHER,
  kernelBits,
  kernelName,
  LONGEST_ENTRY,
  lend,
  memoryLimit,
  offerHelp,
  openDirectory,
  openFile,
  openKernel,
  openTemporary,
  readAt,
  readDirectory,
  realPath,
  runRoutine,
  runSlice,
  SYSTEM_LINUX,
  SYSTEM_MACOS,
  seekTo,
  setPace,
  setPrefixes,
  shareJobs,
  skipZeroing,
  sliceResult,
  startStats,
  statOpen,
  statPath,
  systemKind,
  takeReport,
  temporaryDirectory,
  threadsStarted,
  unfinishedJobs,
  workOnJobs,
  writeAll,
} from "./ffi.ts";

/** Windows' longest, at three bytes a unit. */
const LONGEST_REAL_PATH = 3 * 32768;

function raw(bytes: string): Buffer {
  // scriptc holds strings as UTF-8, so for ASCII this is a plain copy.
  const ascii = Buffer.from(bytes, "utf8");
  return ascii.length === bytes.length ? ascii : Buffer.from(bytes, "latin1");
}

/** The NUL-ended strings in the first `length` bytes. */
function strings(buffer: Buffer, length: number): string[] {
  return buffer.toString("latin1", 0, length - 1).split("\0");
}

function infoFrom(sizeOrKind: number): FileInfo {
  if (sizeOrKind >= 0) return { kind: "file", size: sizeOrKind };
  if (sizeOrKind === KIND_DIRECTORY) return { kind: "directory", size: 0 };
  return { kind: sizeOrKind === KIND_OTHER ? "other" : "unknown", size: 0 };
}

const report = Buffer.alloc(8 * Timing.COUNT);

function nextTimings(): Timings | undefined {
  return takeReport(report) ? timingsFrom((index) => report.readDoubleLE(8 * index)) : undefined;
}

function statAll(paths: string[], threads: number, isTimed: boolean): () => FileInfo[] {
  const usable: string[] = [];
  for (const path of paths) usable.push(path.includes("\0") ? "" : path);
  const resultsSize = 8 * paths.length;
  const table = raw(`${"\0".repeat(resultsSize)}${usable.join("\0")}\0`);
  startStats(table, paths.length, threads, isTimed);
  return (): FileInfo[] => {
    const infos: FileInfo[] = [];
    if (!finishStats()) return infos;
    for (let at = 0; at < resultsSize; at += 8) infos.push(infoFrom(table.readDoubleLE(at)));
    return infos;
  };
}

function list(path: string): Listing {
  let error = -openDirectory(raw(path));
  let bytes = Buffer.alloc(2000);
  let used = 0;
  while (error === 0) {
    if (used + LONGEST_ENTRY > bytes.length) bytes = enlarged(bytes, used);
    const length = readDirectory(bytes.subarray(used));
    if (length < 0) error = -length;
    if (length <= 0) break;
    used += length;
  }
  return { error, count: entriesRead(), bytes: bytes.subarray(0, used) };
}

function resolved(path: string): string {
  const into = Buffer.alloc(LONGEST_REAL_PATH);
  return into.toString("latin1", 0, realPath(raw(path), into));
}

function temporaryPath(): string {
  const into = Buffer.alloc(LONGEST_REAL_PATH);
  return into.toString("latin1", 0, temporaryDirectory(into));
}

function describeKernel(): string {
  const name = Buffer.alloc(32);
  const length = kernelName(name);
  return `native ${name.toString("latin1", 0, length)}, ${kernelBits()}-bit vectors`;
}

function tallyAt(place: number): Tally {
  return tallyFrom((field) => jobResult(place, field));
}

function takeTally(): Tally {
  const tally = tallyAt(0);
  dropOldest();
  return tally;
}

function runOwnKernel({ kernel, fields, fd, carried, window, output }: Job): Tally {
  runSlice(kernel, fields, fd, carried, window, output);
  return tallyFrom((field) => sliceResult(kernel, field));
}

function lendOutput(job: Job): void {
  if (job.kernel === NO_KERNEL) job.output = unzeroed(job.room);
  lend(job.output, job.kernel);
}

function folded(name: string): string {
  const into = Buffer.alloc(3 * name.length + 1);
  const length = foldCase(raw(name), into);
  return length < 0 ? name : into.toString("latin1", 0, length);
}

function unzeroed(size: number): Buffer {
  skipZeroing(size);
  return Buffer.alloc(size);
}

function platform(): Host["platform"] {
  if (systemKind() === SYSTEM_LINUX) return "linux";
  return systemKind() === SYSTEM_MACOS ? "macos" : "windows";
}

export function nativeHost(): Host {
  const packed = Buffer.alloc(argumentsSize());
  copyArguments(packed);
  const args = strings(packed, packed.length);
  return {
    platform: platform(),
    program: args[0] ?? "",
    args: args.slice(1),
    env: (name) => process.env[name],
    foldCase: folded,
    unzeroed,
    describeKernel,
    files: {
      stat: (path) => infoFrom(statPath(raw(path))),
      statOpen: (fd) => infoFrom(statOpen(fd)),
      open: (path) => openFile(raw(path)),
      close: (fd) => closeFile(fd),
      read: (fd, buffer, position) => readAt(fd, buffer, position),
      seek: (fd, position) => seekTo(fd, position),
      list,
      realPath: resolved,
      write: (fd, bytes) => writeAll(fd, raw(bytes)),
      writeBuffer: (fd, bytes) => writeAll(fd, bytes),
      temporaryDirectory: temporaryPath,
      openTemporary: () => openTemporary(),
      isTerminal: (fd) => isTerminal(fd),
      isInBackground: () => isInBackground(),
    },
    queue: {
      add: (job) => {
        addJob(job.fields, job.path === "" ? NO_BYTES : raw(job.path), job.fd, job.window);
        if (job.carried.length > 0) carry(job.carried);
        if (job.room > 0 || job.kernel !== NO_KERNEL) lendOutput(job);
      },
      prepare: (_mode, prefixes) => {
        if (prefixes !== "") setPrefixes(raw(prefixes));
      },
      share: (threads) => shareJobs(threads),
      work: () => workOnJobs(),
      isDone: (place) => isJobDone(place),
      peek: tallyAt,
      unfinished: () => unfinishedJobs(),
      offerHelp: (percent) => offerHelp(percent),
      take: takeTally,
      runRoutine: (routine, given, into) => runRoutine(routine, given, into),
      bytesRead: () => bytesRead(),
      threadsUsed: () => threadsStarted(),
    },
    kernels: {
      open: () => openKernel(),
      run: runOwnKernel,
      close: (kernel) => closeKernel(kernel),
      canBeQueued: true,
    },
    storage: {
      nextTimings,
      setPace: (isInOrder, readers) => setPace(isInOrder, readers),
      canReadAhead: () => hasSpareMemory(),
      memoryLimit: () => memoryLimit(),
    },
    threads: {
      cores: () => availableCores(),
      limit: MAX_THREADS,
      worthwhileBytes: 2 * 1024 * 1024,
      statAll,
    },
  };
}

import { MAX_THREADS } from "../../kernel/protocol.ts";
import { type Tally, tallyFrom } from "../../kernel/tally.ts";
import type { FileInfo, Finished, Host, Job, Listing } from "../host.ts";
import {
  argumentsSize,
  availableCores,
  closeFile,
  copyArguments,
  finishJobs,
  isInBackground,
  isTerminal,
  jobResult,
  KIND_DIRECTORY,
  KIND_OTHER,
  kernelBegin,
  kernelBits,
  kernelEnd,
  kernelFeed,
  kernelName,
  openDirectory,
  openFile,
  queueJob,
  readDirectory,
  readSome,
  skipBytes,
  startJobs,
  statOpen,
  statPath,
  statPaths,
  threadsStarted,
  writeAll,
} from "./ffi.ts";

function raw(bytes: string): Buffer {
  return Buffer.from(bytes, "latin1");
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

function statAll(paths: string[], threads: number): FileInfo[] {
  const usable: string[] = [];
  for (const path of paths) usable.push(path.includes("\0") ? "" : path);
  const results = Buffer.alloc(8 * paths.length);
  statPaths(raw(`${usable.join("\0")}\0`), results, threads);
  const infos: FileInfo[] = [];
  for (let at = 0; at < results.length; at += 8) infos.push(infoFrom(results.readDoubleLE(at)));
  return infos;
}

function list(path: string): Listing {
  const listing: Listing = { error: -openDirectory(raw(path)), directories: [], others: [] };
  const buffer = Buffer.alloc(4096);
  while (listing.error === 0) {
    const length = readDirectory(buffer);
    if (length < 0) listing.error = -length;
    if (length <= 0) break;
    for (const entry of strings(buffer, length)) {
      if (entry.startsWith("d")) listing.directories.push(entry.slice(1));
      else listing.others.push(entry.slice(1));
    }
  }
  return listing;
}

function describeKernel(): string {
  const name = Buffer.alloc(32);
  const length = kernelName(name);
  return `native ${name.toString("latin1", 0, length)}, ${kernelBits()}-bit vectors`;
}

function tallyOf(job: number): Tally {
  return tallyFrom((field) => jobResult(job, field));
}

function start(jobs: Job[], threads: number): void {
  for (const job of jobs) {
    queueJob(raw(job.path), job.fd, job.mode, job.from, job.to, job.context, job.isLast);
  }
  startJobs(threads);
}

function finish(): Finished {
  const count = finishJobs();
  const tallies: Tally[] = [];
  for (let job = 0; job < count; job++) tallies.push(tallyOf(job));
  return { tallies, threads: threadsStarted() };
}

export function nativeHost(): Host {
  const packed = Buffer.alloc(argumentsSize());
  copyArguments(packed);
  const args = strings(packed, packed.length);
  return {
    platform: "linux",
    program: args[0] ?? "",
    args: args.slice(1),
    env: (name) => process.env[name],
    expand: (operands) => operands,
    files: {
      stat: (path) => infoFrom(statPath(raw(path))),
      statOpen: (fd) => infoFrom(statOpen(fd)),
      open: (path) => openFile(raw(path)),
      close: (fd) => closeFile(fd),
      read: (fd, buffer) => readSome(fd, buffer),
      skip: (fd, distance) => skipBytes(fd, distance),
      list,
      write: (fd, bytes) => writeAll(fd, raw(bytes)),
      isTerminal: (fd) => isTerminal(fd),
      isInBackground: () => isInBackground(),
    },
    kernel: {
      describe: describeKernel,
      begin: (mode) => kernelBegin(mode),
      feed: (fd) => kernelFeed(fd),
      end: () => {
        kernelEnd();
        return tallyOf(0);
      },
    },
    threads: {
      cores: () => availableCores(),
      limit: MAX_THREADS,
      worthwhileBytes: 2 * 1024 * 1024,
      statAll,
      start,
      finish,
    },
  };
}

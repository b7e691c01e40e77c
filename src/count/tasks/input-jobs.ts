// Which inputs can be queued beside others, as one job each, and what their jobs are.

import { PATH_MAX } from "../../host/host.ts";
import { DescriptorNames } from "../../inputs/descriptor-names.ts";
import { type Input, isFound, isRepeat, isStdin, isUnsized } from "../../inputs/input.ts";
import { NO_FILE, Section } from "../../inputs/section.ts";
import type { WalkLog } from "../../inputs/walk/log.ts";
import { workFor } from "../../inputs/work.ts";
import type { Job } from "../../jobs/job.ts";
import * as Flag from "../../kernel/protocol/flag.ts";
import * as JobField from "../../kernel/protocol/job-field.ts";
import { SPLIT_SIZE } from "../../kernel/protocol/limits.ts";
import * as Method from "../../kernel/protocol/method.ts";
import { STREAM, TO_END } from "../../kernel/protocol/position.ts";
import * as Role from "../../kernel/protocol/role.ts";
import type { Engine } from "../engine.ts";

/** A shorter entry is counted sooner than it could be passed to another thread. */
const TINY_ENTRY = 256;

/** A repeat is read only to see whether it is binary, and a miss to see whether it is an archive. */
function isOnlyTested(input: Input): boolean {
  return isRepeat(input) || input.miss !== undefined;
}

export class InputJobs {
  private readonly descriptors: DescriptorNames;
  /** Positioned reads are a little quicker, but on macOS a link may lead to a shared offset. */
  readonly start: number;
  /** For the jobs that open their own files. */
  private readonly unopened = new Section(NO_FILE);
  private readonly engine: Engine;
  private readonly log: WalkLog;
  private readonly isNested: boolean;

  constructor(engine: Engine, log: WalkLog, isNested: boolean) {
    this.isNested = isNested;
    this.engine = engine;
    this.log = log;
    this.descriptors = new DescriptorNames(engine.host);
    this.start = engine.host.platform === "macos" ? STREAM : 0;
  }

  canOpenBesideJobs(input: Input): boolean {
    const { engine } = this;
    if (input.info.kind !== "file" || input.name.length >= PATH_MAX || isStdin(input)) return false;
    if (input.origin === "directory") return true;
    // Beside other jobs, /dev/fd/5 could be a file that one of them has open.
    if (this.descriptors.includes(input.name)) return false;
    // On macOS /dev/stdin is the descriptor itself, whose offset must be looked at.
    return engine.host.platform !== "macos" || !(engine.isBySize || input.name.includes("/dev/"));
  }

  /** For an archive, which then stays open. It fails if it would leave no descriptor for a walk or an earlier input. */
  openBesideJobs(input: Input): number {
    const { files } = this.engine.host;
    const spare = files.open("/");
    const fd = files.open(input.name);
    if (spare >= 0) files.close(spare);
    return fd;
  }

  isWorthQueueing(input: Input): boolean {
    const { engine } = this;
    const { size } = input.info;
    if (size < engine.splitSize() || engine.isBySize || isOnlyTested(input)) return true;
    if (input.entry?.isAllCarried === true) return true;
    // Only a compressed file's first bytes tell whether it can be split. So unless it is the run's only
    // work, it is queued, and other files keep the threads busy meanwhile.
    return engine.unpacks && engine.expectedWork !== workFor(size);
  }

  /** Without -A, an archive is known by its content only if it was named. A zip's entry may hold compressed data. */
  layerFlags(input: Input): number {
    if (!this.engine.entersArchives) return 0;
    const { entry } = input;
    const packing = entry === undefined || entry.method === Method.NONE ? 0 : Flag.FIND_PACKING;
    const isNamed = !(isFound(input) || isRepeat(input)) || this.log.namedFile(input) !== undefined;
    return this.isNested || isNamed ? packing | Flag.FIND_ARCHIVE : packing;
  }

  jobFor(input: Input, asked: number, wantsSize: boolean): Job {
    const { engine } = this;
    const { info, entry } = input;
    const role = isOnlyTested(input) ? Role.TEST : Role.WHOLE;
    let flags = asked;
    if (isUnsized(input)) flags |= wantsSize ? Flag.LEAVE_LARGE | Flag.TELL_SIZE : Flag.LEAVE_LARGE;
    else if (info.size >= SPLIT_SIZE && role === Role.WHOLE && entry?.isAllCarried !== true)
      flags |= Flag.LEAVE_LARGE;
    const job =
      entry === undefined
        ? engine.jobFor(this.unopened, role, flags, this.start, TO_END)
        : engine.jobFor(entry, role, flags, entry.start, TO_END);
    if (entry === undefined) job.path = input.name;
    job.set(JobField.SIZE_CLASS, engine.sizeClassOf(info, role));
    return job;
  }

  workIn(input: Input): number {
    const size = this.engine.isBySize || isOnlyTested(input) ? 0 : Math.max(input.info.size, 0);
    return input.entry !== undefined && size < TINY_ENTRY ? size : workFor(size);
  }
}

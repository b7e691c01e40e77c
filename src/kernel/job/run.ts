// Takes a job from opening its file to its result, as its size class and the pace allow.
//
// Large files take turns, and every read of one is timed. For a small file, opening it and its first read
// are timed as one call. An extra thread is there only to wait for small files, and declines anything more.

import * as Field from "../protocol/field";
import * as Flag from "../protocol/flag";
import * as JobField from "../protocol/job-field";
import { LARGE_SIZE } from "../protocol/limits";
import * as Mode from "../protocol/mode";
import * as Next from "../protocol/next";
import * as Status from "../protocol/status";
import * as Step from "../protocol/step";
import { LARGE_FILE, SMALL_FILE, UNSIZED_FILE, UNTIMED } from "../protocol/storage";
import { amend, isAsked, requested } from "../request";
import { get, systemError } from "../result";
import { clock, openInput, takeTurn } from "../system";
import { beginOutput } from "./content";
import { beginJob, finish, giveUp, showProgress, stepJob } from "./job";
import { expectSlowCalls, recordWork, watchNextCall } from "./meter";
import { beginSlice, endTiming, learnSizeClass, sizeClass, startTiming, waited } from "./reader";

/** For this many files after a wait, and at its start, a thread asks an unsized file for its size first. */
const WARY_FILES = 16;

let isExtra = false;
let isOpen = false;
let hasTurn = false;
let filesToBeWaryOf = WARY_FILES;
let waitedBefore: f64 = 0;

export function startJob(isOnExtraThread: bool): void {
  isExtra = isOnExtraThread;
  // It would not have been started otherwise.
  if (isExtra) expectSlowCalls();
  isOpen = isAsked(Flag.ONLY_CARRIED);
  hasTurn = false;
  filesToBeWaryOf = waited > waitedBefore ? WARY_FILES : max(filesToBeWaryOf - 1, 0);
  waitedBefore = waited;
  beginSlice();
  beginOutput();
  if (!isAsked(Flag.RESUME)) beginJob();
}

/**
 * Returns whether the job goes on. A file that is better counted in ranges is left before any of it is read, since
 * slow storage would otherwise have to start it twice.
 */
function open(): bool {
  isOpen = true;
  if (sizeClass === SMALL_FILE || sizeClass === UNSIZED_FILE) startTiming();
  const error = openInput();
  if (error < 0) return finish(systemError(-error));
  if (sizeClass !== UNSIZED_FILE || !(isExtra || filesToBeWaryOf > 0)) return true;
  const isLeft = learnSizeClass() >= LARGE_SIZE && isAsked(Flag.LEAVE_LARGE);
  return isLeft && !(requested(JobField.MODE) & Mode.UNPACK) ? giveUp(Next.SPLIT) : true;
}

function decline(newClass: i32): i32 {
  amend(JobField.SIZE_CLASS, newClass);
  return Step.DECLINED;
}

function stepLarge(): bool {
  // Its first stall says most about the storage, and the thread may just have slept for its turn.
  if (!hasTurn) watchNextCall();
  hasTurn = true;
  const started = clock() - waited;
  const hasMore = stepJob();
  recordWork(max(clock() - waited - started, 0));
  return hasMore;
}

function advance(): i32 {
  if (isExtra && sizeClass !== SMALL_FILE && sizeClass !== UNSIZED_FILE) return decline(sizeClass);
  // A file that is known to be large is not even opened before its turn.
  if (sizeClass === LARGE_FILE && !takeTurn()) {
    hasTurn = false;
    return Step.HELD_UP;
  }
  if (!isOpen) return open() ? advance() : Step.DONE;
  if (sizeClass === LARGE_FILE ? stepLarge() : stepJob()) return Step.GOING;
  // What was read is in the system's cache by now, so timing that again would hide the waits.
  return isExtra && get(Field.STATUS) === Status.NO_MEMORY ? decline(UNTIMED) : Step.DONE;
}

/** Does about one read's worth of the job, and returns a Step. */
export function step(): i32 {
  const outcome = advance();
  // The file may have been opened and not read.
  endTiming(0);
  showProgress();
  return outcome;
}

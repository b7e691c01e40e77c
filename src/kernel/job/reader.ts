// Reads a job's input: where it has got to, how much to ask for, and which reads are timed.

import * as Flag from "../protocol/flag";
import * as JobField from "../protocol/job-field";
import { INPUT_SIZE } from "../protocol/limits";
import { STREAM } from "../protocol/position";
import * as Role from "../protocol/role";
import { BRIEF_WAIT, LARGE_FILE, SMALL_FILE, SMALL_SIZE, UNSIZED_FILE } from "../protocol/storage";
import { isAsked, isResumed, requested } from "../request";
import { adviseSequential, inputSize, readCarried, readInput } from "../system";
import { hasMetSlowCall, recordWait, startCalls, waitOf } from "./meter";

export const NO_LIMIT = i64.MAX_VALUE;

// Reads grow with the work done, since touching the whole buffer would slow a small run.
const FIRST_READ_SIZE = 32 * 1024;
/** By then, the reads saved would have paid for the page faults of a buffer that is twice as large. */
const READS_BEFORE_DOUBLING = 32;
/** Unpacking takes so much longer than reading that larger reads would gain nothing from memory. */
const PACKED_READ_SIZE = 64 * 1024;

export let position: i64 = 0;
/** The job's size class, as far as it is known by now. */
export let sizeClass = 0;
/** How long this thread has waited in all, in microseconds. */
export let waited: f64 = 0;
/** How many of the bytes so far the program has put in the progress figure, as it does with all that an archive's reader reads. */
export let shownByProgram: i64 = 0;

let isStream = false;
let mayCarry = false;
let isTiming = false;
let hasAdvised = false;
let readSize = FIRST_READ_SIZE;
let fullReads = 0;

/** From here on, each read gives its position. */
export function readFrom(offset: i64): void {
  position = offset;
  isStream = false;
}

export function beginReading(start: i64): void {
  position = start;
  isStream = requested(JobField.FROM) === STREAM;
  hasAdvised = false;
  shownByProgram = 0;
}

/** Call it as a job starts, and after each pause. */
export function beginSlice(): void {
  sizeClass = <i32>requested(JobField.SIZE_CLASS);
  mayCarry = true;
}

/** The offset at which the input ends, as far as the system or the archive says. */
export function inputEnd(): f64 {
  const end = requested(JobField.END);
  return end > 0 ? <f64>end : inputSize();
}

/** Returns the size. */
export function learnSizeClass(): f64 {
  const size = inputSize();
  sizeClass = size > SMALL_SIZE ? LARGE_FILE : SMALL_FILE;
  return size;
}

/** On slow storage each read can be a round trip or a seek, which costs far more than page faults. */
export function plainReadSize(): i32 {
  return hasMetSlowCall ? INPUT_SIZE : readSize;
}

export function packedReadSize(): i32 {
  return hasMetSlowCall || isAsked(Flag.PASS_ON) ? INPUT_SIZE : PACKED_READ_SIZE;
}

/** The next read is timed from now, along with whatever comes before it. */
export function startTiming(): void {
  isTiming = true;
  startCalls();
}

/** It does nothing unless timing has started. */
export function endTiming(bytes: i32): void {
  if (!isTiming) return;
  isTiming = false;
  const wait = waitOf(1, bytes);
  waited += wait;
  // Asking costs little beside the wait.
  if (wait > 0 && sizeClass === UNSIZED_FILE) learnSizeClass();
  const isLong = recordWait(wait, 1, sizeClass === LARGE_FILE) >= BRIEF_WAIT;
  // A longer read-ahead saves round trips. A solid-state disk has none to save, and is slowed by it.
  if (!isLong || sizeClass !== LARGE_FILE || hasAdvised || isResumed()) return;
  hasAdvised = true;
  adviseSequential();
}

function readFromFile(address: usize, most: i32): i32 {
  if (sizeClass === LARGE_FILE && !isTiming) startTiming();
  const length = readInput(address, most, isStream ? STREAM : <f64>position);
  endTiming(max(length, 0));
  return length;
}

function readFromAny(address: usize, most: i32): i32 {
  const carried = mayCarry ? readCarried(address, most) : 0;
  if (requested(JobField.ROLE) < Role.FIRST_MEMBERS) shownByProgram += carried;
  if (carried > 0 || isAsked(Flag.ONLY_CARRIED)) return carried;
  mayCarry = false;
  return readFromFile(address, most);
}

/** Reads on from `position`. Returns how many bytes came, or minus an errno. */
export function readTo(address: usize, most: i32): i32 {
  const end = requested(JobField.END);
  const wanted = end > 0 ? <i32>min<i64>(most, end - position) : most;
  const length = wanted > 0 ? readFromAny(address, wanted) : 0;
  if (length > 0) position += length;
  if (sizeClass === UNSIZED_FILE && position > SMALL_SIZE) sizeClass = LARGE_FILE;
  if (length === readSize && readSize < INPUT_SIZE && ++fullReads % READS_BEFORE_DOUBLING === 0)
    readSize *= 2;
  return length;
}

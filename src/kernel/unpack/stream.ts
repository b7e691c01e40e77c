// What a format is told by its job, or by the header of the stream in hand.

import * as Flag from "../protocol/flag";
import * as JobField from "../protocol/job-field";
import { LARGE_WINDOW } from "../protocol/limits";
import { isAsked, requested } from "../request";

/** In place of a size that a header may give, and does not. */
export const UNSTATED = u64.MAX_VALUE;

/** What the header of the stream said: bzip2's level, the kind of xz's check, or that gzip is bgzip. */
export let setting: u32 = 0;

export function beginStream(): void {
  setting = <u32>requested(JobField.STREAM_SETTING);
}

export function useSetting(stated: u32): void {
  setting = stated;
}

/** Whether the job must give up, to be run again alone. That way only one large window is in use at a time. */
export function mustRunAlone(window: u64): bool {
  return window > <u64>LARGE_WINDOW && !isAsked(Flag.ALONE);
}

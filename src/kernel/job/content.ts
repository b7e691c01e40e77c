// What a job does with its content for the sake of archives, besides counting it. The archives themselves are
// read by the program, in src/inputs/archive/.

import * as Field from "../protocol/field";
import * as Flag from "../protocol/flag";
import * as Format from "../protocol/format";
import * as JobField from "../protocol/job-field";
import * as Method from "../protocol/method";
import { isAsked, requested } from "../request";
import { get, set } from "../result";
import { isPackedSample, looksLike } from "../sniff/sniff";
import { passOn } from "../system";
import { crc32 } from "../unpack/crc";

export function isZipEntry(): bool {
  return requested(JobField.METHOD) !== Method.NONE;
}

/** What is left of the job's output. It is negative once some content has not fitted. */
export let room: i64 = 0;

export function beginOutput(): void {
  room = requested(JobField.ROOM);
}

/** Returns false if the content has been passed on, and is not to be counted. */
export function takeContent(at: usize, length: usize): bool {
  if (isZipEntry()) set(Field.CRC, <i64>crc32(<u32>get(Field.CRC), at, length));
  if (!isAsked(Flag.PASS_ON)) return true;
  room -= length;
  if (room >= 0) passOn(at, length);
  return false;
}

/** For Flag.FIND_PACKING and FIND_ARCHIVE, once the sample is whole. */
export function hasInnerLayer(): bool {
  if (isAsked(Flag.FIND_PACKING) && isPackedSample()) return true;
  return isAsked(Flag.FIND_ARCHIVE) && looksLike() === Format.TAR;
}

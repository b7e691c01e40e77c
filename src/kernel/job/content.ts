// What a job does with its content for the sake of archives, besides counting it. The archives themselves are
// read by the program, in src/inputs/archive/.

import * as Field from "../protocol/field";
import * as Format from "../protocol/format";
import * as JobField from "../protocol/job-field";
import * as Method from "../protocol/method";
import * as Role from "../protocol/role";
import { hasRole, requested } from "../request";
import { get, set } from "../result";
import { isPackedSample, looksLike } from "../sniff/sniff";
import { passOn } from "../system";
import { crc32 } from "../unpack/crc";

export function isZipEntry(): bool {
  return requested(JobField.METHOD) !== Method.NONE;
}

/** Returns false if the content has been passed on, and is not to be counted. */
export function takeContent(at: usize, length: usize): bool {
  if (isZipEntry()) set(Field.CRC, <i64>crc32(<u32>get(Field.CRC), at, length));
  if (!hasRole(Role.UNPACK)) return true;
  passOn(at, length);
  return false;
}

/** For Flag.FIND_LAYER, once the sample is whole. */
export function hasInnerLayer(): bool {
  return isZipEntry() ? isPackedSample() : looksLike() === Format.TAR;
}

// bzip2's CRC is gzip's with the order of all bits reversed. So the bytes are mirrored, and gzip's fast
// code does the rest.

import {
  and,
  highNibbles,
  lanes,
  lookup,
  or,
  read,
  splat,
  table,
  write,
} from "../../vector/vector";
import { crc32 } from "../crc";
import { MIRRORED, MIRRORED_ROOM, NIBBLES } from "./layout";

export function reversed(value: u32): u32 {
  let result: u32 = 0;
  for (let bit: u32 = 0; bit < 32; bit++) result |= ((value >> bit) & 1) << (31 - bit);
  return result;
}

/** Extends a checksum, as `crc32` does. The final result must still be `reversed`. */
export function mirroredCrc(before: u32, start: usize, length: usize): u32 {
  for (let nibble: u32 = 0; nibble < 16 && load<u8>(NIBBLES, 31) === 0; nibble++) {
    store<u8>(NIBBLES + nibble, reversed(nibble) >> 24);
    store<u8>(NIBBLES + nibble, reversed(nibble) >> 28, 16);
  }
  const fromLow = table(NIBBLES);
  const fromHigh = table(NIBBLES + 16);
  let crc = before;
  for (let done: usize = 0; done < length; done += MIRRORED_ROOM) {
    const piece = min<usize>(length - done, MIRRORED_ROOM);
    for (let at: usize = 0; at < piece; at += lanes()) {
      const bytes = read(start + done + at, 0);
      write(
        MIRRORED + at,
        0,
        or(lookup(fromLow, and(bytes, splat(15))), lookup(fromHigh, highNibbles(bytes))),
      );
    }
    crc = crc32(crc, MIRRORED, piece);
  }
  return crc;
}

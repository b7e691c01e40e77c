// One block of xz (the .xz file format 1.1.0, section 3): its header, its chunks and its check.

import * as Format from "../../protocol/format";
import { LARGEST_DICTIONARY } from "../../protocol/limits";
import * as Status from "../../protocol/status";
import { refusal } from "../../result";
import { crc32, extendCrc } from "../crc";
import { UNPACKED } from "../layout";
import { unpacked } from "../output";
import { available, next, skip } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT } from "../progress";
import { mustRunAlone, setting, UNSTATED } from "../stream";
import { digest, extendDigest } from "../summary";
import { reserveDictionary } from "./dictionary";
import { TAIL } from "./layout";
import { beginChunks, contentSize, packedSize, unpackChunk } from "./lzma2";
import { nextNumber, numberAt, readNumbersFrom } from "./numbers";
import { addToSha, beginSha, matchesSha } from "./sha256";

const NO_CHECK = 0;
const CRC32 = 1;
const CRC64 = 4;
const SHA256 = 10;

const HAS_PACKED_SIZE = 0x40;
const HAS_CONTENT_SIZE = 0x80;
/** The two bytes that name LZMA2 in a header: the filter's number, and the length of its one setting. */
const LZMA2 = 0x0121;

const SIZES_LENGTH = 16;

let headerSize: usize = 0;
let statedPacked = UNSTATED;
let statedContent = UNSTATED;
let crc: u64 = 0;

export function isKnownCheck(kind: u32): bool {
  return kind === NO_CHECK || kind === CRC32 || kind === CRC64 || kind === SHA256;
}

/** A stream's index lists two sizes for each block, so its digest is the CRC of those. */
export function withSizes(before: u32, unpadded: u64, content: u64): u32 {
  store<u64>(TAIL, unpadded);
  store<u64>(TAIL, content, 8);
  return crc32(before, TAIL, SIZES_LENGTH);
}

function headerSizeAt(at: usize): usize {
  return 4 * (<usize>load<u8>(at) + 1);
}

function hasRightCrc(at: usize): bool {
  const checked = headerSizeAt(at) - 4;
  return crc32(0, at, checked) === load<u32>(at + checked);
}

/** Whether a header with one filter stands within so many bytes. */
export function isBlockHeader(at: usize, most: usize): bool {
  const isShort = headerSizeAt(at) >= 12 && headerSizeAt(at) <= most;
  return isShort && (load<u8>(at, 1) & 0x3f) === 0 && hasRightCrc(at);
}

function takeDictionary(code: u32): i32 {
  const stated = (<u64>(2 | (code & 1))) << (code / 2 + 11);
  if (code >= 40 || stated > <u64>LARGEST_DICTIONARY) return refusal(Format.XZ);
  const size = (min(stated, statedContent) + 15) & ~15;
  if (mustRunAlone(size)) return Status.NO_MEMORY;
  return reserveDictionary(<u32>size) ? IN_PROGRESS : Status.NO_MEMORY;
}

/** Call it only once the header's first byte has been read, and is not zero, which would start the index. */
export function readBlockHeader(): i32 {
  const start = next();
  headerSize = headerSizeAt(start);
  if (available() < headerSize) return NEEDS_INPUT;
  if (!hasRightCrc(start)) return Status.DAMAGED;
  const end = start + headerSize - 4;
  const flags = load<u8>(start, 1);
  readNumbersFrom(start + 2);
  const packed = flags & HAS_PACKED_SIZE ? nextNumber(end) : 1;
  const content = flags & HAS_CONTENT_SIZE ? nextNumber(end) : 0;
  if (packed <= 0 || content < 0 || numberAt + 2 > end) return Status.DAMAGED;
  statedPacked = flags & HAS_PACKED_SIZE ? packed : UNSTATED;
  statedContent = flags & HAS_CONTENT_SIZE ? content : UNSTATED;
  // More filters, or anything that a later version of the format may give a meaning.
  if (flags & 0x3f || load<u16>(numberAt) !== LZMA2) return refusal(Format.XZ);
  if (numberAt + 3 > end) return Status.DAMAGED;
  for (let at = numberAt + 3; at < end; at++) if (load<u8>(at) !== 0) return refusal(Format.XZ);
  skip(headerSize);
  beginChunks();
  crc = 0;
  if (setting === SHA256) beginSha();
  return takeDictionary(load<u8>(numberAt, 2));
}

/** Unpacks as `unpackChunk` does, and adds the content to the block's check. */
export function readBlockBody(wanted: usize, hasEnded: bool): i32 {
  const status = unpackChunk(wanted, statedContent, hasEnded);
  if (setting === CRC32) crc = crc32(<u32>crc, UNPACKED, unpacked);
  else if (setting === CRC64) crc = extendCrc<u64>(crc, UNPACKED, unpacked);
  else if (setting === SHA256) addToSha(UNPACKED, unpacked);
  return status;
}

function passesCheck(at: usize): bool {
  if (setting === CRC32) return load<u32>(at) === <u32>crc;
  if (setting === CRC64) return load<u64>(at) === crc;
  return setting === NO_CHECK || matchesSha(at);
}

export function readBlockEnd(): i32 {
  if (statedPacked !== UNSTATED && statedPacked !== packedSize) return Status.WRONG_LENGTH;
  if (statedContent !== UNSTATED && statedContent !== contentSize) return Status.WRONG_LENGTH;
  const padding = <usize>(-packedSize & 3);
  const checkSize: usize = setting === NO_CHECK ? 0 : 4 << ((setting - 1) / 3);
  if (available() < padding + checkSize) return NEEDS_INPUT;
  for (let at: usize = 0; at < padding; at++)
    if (load<u8>(next() + at) !== 0) return Status.DAMAGED;
  if (!passesCheck(next() + padding)) return Status.BAD_CHECKSUM;
  skip(padding + checkSize);
  extendDigest(withSizes(digest, packedSize + headerSize + checkSize, contentSize), SIZES_LENGTH);
  return IN_PROGRESS;
}

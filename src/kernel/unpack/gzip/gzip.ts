// gzip's members (RFC 1952). Their checksum and length are always verified.

import { BAD_CHECKSUM, DAMAGED, GARBAGE } from "../../protocol";
import { GZIP_MAGIC } from "../../sniff/packings";
import { crc32 } from "../crc";
import { UNPACKED } from "../layout";
import { give } from "../output";
import { available, next, skip } from "../packed";
import { GOING, HUNGRY, STREAM_ENDED } from "../status";
import { beginInflating, inflate, inflated } from "./inflate";

// The parts of a member, in order. Those that a header may lack are the bits of its flags.
const BETWEEN = 0;
const EXTRA_LENGTH = 4;
const EXTRA = 5;
const NAME = 8;
const COMMENT = 16;
const HEADER_CHECKSUM = 2;
const BODY = 32;
const CHECKSUM = 33;
const LENGTH = 34;

const RESERVED_FLAGS = 0xe0;
const DEFLATE = 8;

/** The extra field's length, and the start of the subfield in which bgzip gives a member's size. */
const BGZIP_EXTRA: u64 = 0x0002_4342_0006;

let part = BETWEEN;
let flags = 0;
let extraLeft: usize = 0;
/** Of the header, and then of the content. */
let crc: u32 = 0;
let size: u32 = 0;
let isFromBgzip = false;

export function beginGzip(): void {
  part = BETWEEN;
}

export function isBetweenMembers(): bool {
  return part === BETWEEN;
}

/** bgzip ends a file with an empty member. */
export function lacksEndBlock(): bool {
  return isFromBgzip && size !== 0;
}

function hasBgzipExtra(at: usize): bool {
  return load<u64>(at) << 16 === BGZIP_EXTRA << 16;
}

/** Looks at sixteen bytes. */
export function isBgzipHeader(at: usize): bool {
  return (
    load<u32>(at) === (GZIP_MAGIC | (DEFLATE << 16) | (EXTRA_LENGTH << 24)) &&
    hasBgzipExtra(at + 10)
  );
}

function takeFromHeader(length: usize): void {
  if (flags & HEADER_CHECKSUM) crc = crc32(crc, next(), length);
  skip(length);
}

function startNextPart(): i32 {
  flags &= ~(part === EXTRA ? EXTRA_LENGTH : part);
  if (flags & EXTRA_LENGTH) part = EXTRA_LENGTH;
  else if (flags & NAME) part = NAME;
  else if (flags & COMMENT) part = COMMENT;
  else if (flags & HEADER_CHECKSUM) part = HEADER_CHECKSUM;
  else {
    part = BODY;
    crc = size = 0;
    beginInflating();
  }
  return GOING;
}

/** After a member come zeros, another member, or nothing. */
function readStart(): i32 {
  while (available() > 0 && load<u8>(next()) === 0) skip(1);
  const start = next();
  const length = available();
  if (length >= 1 && load<u8>(start) !== (GZIP_MAGIC & 0xff)) return GARBAGE;
  if (length >= 2 && load<u16>(start) !== GZIP_MAGIC) return GARBAGE;
  flags = load<u8>(start, 3);
  if (length >= 4 && (load<u8>(start, 2) !== DEFLATE || flags & RESERVED_FLAGS)) return DAMAGED;
  if (length < 10) return HUNGRY;
  crc = 0;
  isFromBgzip = false;
  takeFromHeader(10);
  return startNextPart();
}

function readExtraLength(): i32 {
  if (available() < 2 || (load<u16>(next()) === 6 && available() < 6)) return HUNGRY;
  isFromBgzip = hasBgzipExtra(next());
  extraLeft = load<u16>(next());
  takeFromHeader(2);
  part = EXTRA;
  return GOING;
}

function readExtra(): i32 {
  const length = min(extraLeft, available());
  takeFromHeader(length);
  extraLeft -= length;
  return extraLeft > 0 ? HUNGRY : startNextPart();
}

function readText(): i32 {
  let length: usize = 0;
  while (length < available() && load<u8>(next() + length) !== 0) length++;
  const hasEnded = length < available();
  takeFromHeader(hasEnded ? length + 1 : length);
  return hasEnded ? startNextPart() : HUNGRY;
}

function readHeaderChecksum(): i32 {
  if (available() < 2) return HUNGRY;
  if (load<u16>(next()) !== <u16>crc) return DAMAGED;
  skip(2);
  return startNextPart();
}

function readHeaderPart(): i32 {
  if (part === BETWEEN) return readStart();
  if (part === EXTRA_LENGTH) return readExtraLength();
  if (part === EXTRA) return readExtra();
  return part === HEADER_CHECKSUM ? readHeaderChecksum() : readText();
}

function verify(expected: u32, nextPart: i32): i32 {
  if (available() < 4) return HUNGRY;
  if (load<u32>(next()) !== expected) return BAD_CHECKSUM;
  skip(4);
  part = nextPart;
  return GOING;
}

/** Goes no further than the end of a member. */
export function gunzip(wanted: usize): i32 {
  let status = GOING;
  while (status === GOING && part < BODY) status = readHeaderPart();
  if (part === BODY) {
    status = inflate(wanted);
    give(inflated);
    crc = crc32(crc, UNPACKED, inflated);
    size += <u32>inflated;
    if (status === STREAM_ENDED) part = CHECKSUM;
  }
  if (part === CHECKSUM) status = verify(crc, LENGTH);
  return part === LENGTH ? verify(size, BETWEEN) : status;
}

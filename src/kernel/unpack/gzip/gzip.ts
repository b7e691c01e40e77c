// gzip's members (RFC 1952). Their checksum and length are always verified. A zip's entry is read as a member
// that is bare: it has neither header nor trailer, and the program does the verifying.

import * as JobField from "../../protocol/job-field";
import * as Method from "../../protocol/method";
import * as Sign from "../../protocol/sign";
import * as Status from "../../protocol/status";
import { requested } from "../../request";
import { addSign } from "../../result";
import { GZIP_MAGIC } from "../../sniff/packings";
import { crc32 } from "../crc";
import { UNPACKED } from "../layout";
import { setUnpacked } from "../output";
import { available, next, skip } from "../packed";
import { IN_PROGRESS, NEEDS_INPUT, STREAM_ENDED } from "../progress";
import { setting, useSetting } from "../stream";
import { checkSummary, extendDigest, startSummary } from "../summary";
import {
  beginInflating,
  inflate,
  inflated,
  inflateToCells,
  prepareInflating,
  resumeInflating,
} from "./inflate";

// The parts of a member, in order. A part that a header may lack has the value of its bit in the header's
// flags.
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

/** The name and length of the subfield in which bgzip gives a member's size. */
const BGZIP_SUBFIELD: u32 = 0x0002_4342;

let part = BETWEEN;
let flags = 0;
let extraLeft: usize = 0;
let subfieldLeft: usize = 0;
/** The running checksum: of the header while that is read, and then of the content. */
let crc: u32 = 0;
/** That of the member's content. */
let size: i64 = 0;
/** A scout does not know the content, and so checks nothing. */
let isScouting = false;
let isBare = false;

/** The stream's setting while a member is bgzip's. */
const FROM_BGZIP: u32 = 1;

export function beginGzip(): void {
  isScouting = false;
  const method = <i32>requested(JobField.METHOD);
  isBare = method === Method.DEFLATE || method === Method.DEFLATE64;
  part = BETWEEN;
  prepareInflating(method === Method.DEFLATE64);
  if (!isBare) return;
  flags = 0;
  startNextPart();
}

/** Goes on from the start of a block, in a member that has had so much content. */
export function resumeGzip(memberSize: i64): void {
  part = BODY;
  crc = 0;
  size = memberSize;
  resumeInflating(memberSize);
}

export function scoutGzip(): void {
  resumeGzip(0);
  isScouting = true;
  inflateToCells();
}

export function isBetweenGzipMembers(): bool {
  return part === BETWEEN;
}

export function isAtBgzipMember(): bool {
  const start = GZIP_MAGIC | (DEFLATE << 16) | (EXTRA_LENGTH << 24);
  return load<u32>(next()) === start && load<u32>(next(), 12) === BGZIP_SUBFIELD;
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
    crc = 0;
    size = 0;
    if (!isBare) startSummary();
    beginInflating();
  }
  return IN_PROGRESS;
}

/** After a member come zeros, another member, or nothing. */
function readStart(hasEnded: bool): i32 {
  while (available() > 0 && load<u8>(next()) === 0) skip(1);
  const start = next();
  const length = available();
  if (length === 0 && hasEnded) {
    // bgzip ends a file with an empty member.
    if (setting === FROM_BGZIP && size !== 0) addSign(Sign.NO_END_BLOCK);
    return 0;
  }
  if (length >= 1 && load<u8>(start) !== (GZIP_MAGIC & 0xff)) return Status.GARBAGE;
  if (length >= 2 && load<u16>(start) !== GZIP_MAGIC) return Status.GARBAGE;
  flags = load<u8>(start, 3);
  if (length >= 4 && (load<u8>(start, 2) !== DEFLATE || flags & RESERVED_FLAGS))
    return Status.DAMAGED;
  if (length < 10) return NEEDS_INPUT;
  crc = 0;
  useSetting(0);
  takeFromHeader(10);
  return startNextPart();
}

function readExtraLength(): i32 {
  if (available() < 2) return NEEDS_INPUT;
  extraLeft = load<u16>(next());
  subfieldLeft = 0;
  takeFromHeader(2);
  part = EXTRA;
  return IN_PROGRESS;
}

function readExtra(): i32 {
  if (extraLeft === 0) return startNextPart();
  if (available() < (subfieldLeft > 0 ? 1 : min<usize>(extraLeft, 4))) return NEEDS_INPUT;
  if (subfieldLeft === 0) {
    if (extraLeft >= 6 && load<u32>(next()) === BGZIP_SUBFIELD) useSetting(FROM_BGZIP);
    subfieldLeft = min(extraLeft, 4 + <usize>load<u16>(next(), 2));
  }
  const length = min(subfieldLeft, available());
  takeFromHeader(length);
  subfieldLeft -= length;
  extraLeft -= length;
  return IN_PROGRESS;
}

function readText(): i32 {
  let length: usize = 0;
  while (length < available() && load<u8>(next() + length) !== 0) length++;
  const hasEnded = length < available();
  takeFromHeader(hasEnded ? length + 1 : length);
  return hasEnded ? startNextPart() : NEEDS_INPUT;
}

function readHeaderChecksum(): i32 {
  if (available() < 2) return NEEDS_INPUT;
  if (load<u16>(next()) !== <u16>crc) return Status.DAMAGED;
  skip(2);
  return startNextPart();
}

function readHeaderPart(hasEnded: bool): i32 {
  if (part === BETWEEN) return readStart(hasEnded);
  if (part === EXTRA_LENGTH) return readExtraLength();
  if (part === EXTRA) return readExtra();
  return part === HEADER_CHECKSUM ? readHeaderChecksum() : readText();
}

function readTrailerPart(): i32 {
  if (available() < 4) return NEEDS_INPUT;
  const stated = load<u32>(next());
  const isRight = isScouting || (part === CHECKSUM ? checkSummary(stated) : stated === <u32>size);
  if (!isRight) return part === CHECKSUM ? Status.BAD_CHECKSUM : Status.WRONG_LENGTH;
  skip(4);
  part = part === CHECKSUM ? LENGTH : BETWEEN;
  return IN_PROGRESS;
}

/** Goes no further than the end of a member. */
export function gunzip(wanted: usize, hasEnded: bool): i32 {
  let status = IN_PROGRESS;
  while (status === IN_PROGRESS && part < BODY) status = readHeaderPart(hasEnded);
  if (part === BODY) {
    status = inflate(wanted);
    setUnpacked(inflated);
    if (!isScouting && !isBare) crc = crc32(crc, UNPACKED, inflated);
    size += inflated;
    extendDigest(crc, inflated);
    if (status === STREAM_ENDED && isBare) return Status.OK;
    if (status === STREAM_ENDED) part = CHECKSUM;
  }
  if (part === CHECKSUM) status = readTrailerPart();
  return part === LENGTH ? readTrailerPart() : status;
}

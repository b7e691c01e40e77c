// A stream of bzip2 or xz ends in a summary of all of its blocks: their checksums or their sizes, which
// are here folded into one number. A range that starts within a stream cannot check that. It reports
// what the blocks before it must come to, and src/count/members.ts compares.

import * as Field from "../protocol/field";
import { set } from "../result";

const UNSTATED = -1;

let chain: u32 = 0;
let links: i64 = 0;
/** It runs from the start of its stream. */
let isWhole = false;
let isBroken = false;
let owedChain: i64 = UNSTATED;
let owedLinks: i64 = UNSTATED;

// As they were at the range's last boundary.
let keptChain: u32 = 0;
let keptLinks: i64 = 0;
let wasWhole = false;

export function beginChain(isResumed: bool, isKnownBroken: bool): void {
  chain = 0;
  links = 0;
  isWhole = !isResumed;
  isBroken = isKnownBroken;
  owedChain = owedLinks = UNSTATED;
}

export function linked(before: u32, link: u32): u32 {
  return rotl<u32>(before, 1) ^ link;
}

export function addLink(link: u32): void {
  chain = linked(chain, link);
  links++;
}

/** At a stream's end. Returns false if it is known not to match. `statedLinks` is negative if the format has none. */
export function closeChain(stated: u32, statedLinks: i64): bool {
  const isCounted = statedLinks >= 0;
  let matches = stated === chain && (!isCounted || statedLinks === links);
  if (!isWhole) {
    matches = !isBroken && (!isCounted || statedLinks >= links);
    if (matches) owedChain = rotr<u32>(stated ^ chain, <u32>links);
    if (matches && isCounted) owedLinks = statedLinks - links;
  }
  chain = 0;
  links = 0;
  isWhole = true;
  return matches;
}

export function keepChain(): void {
  keptChain = chain;
  keptLinks = links;
  wasWhole = isWhole;
}

export function reportChain(): void {
  set(Field.SUMMARY_DIGEST, keptChain);
  set(Field.SUMMARY_BLOCKS, keptLinks);
  set(Field.IS_SUMMARY_WHOLE, wasWhole ? 1 : 0);
  set(Field.DIGEST_BEFORE, owedChain);
  set(Field.BLOCKS_BEFORE, owedLinks);
}

// SHA-256 (FIPS 180-4).

import { SHA } from "./layout";

const STATE = SHA;
const CONSTANTS = STATE + 4 * 8;
const SCHEDULE = CONSTANTS + 4 * 64;
const PARTIAL = SCHEDULE + 4 * 64;

let hashed: u64 = 0;

function primeAfter(last: u32): u32 {
  let candidate = last + 1;
  for (let divisor: u32 = 2; divisor * divisor <= candidate; divisor++) {
    if (candidate % divisor !== 0) continue;
    candidate++;
    divisor = 1;
  }
  return candidate;
}

function fractionOf(root: f64): u32 {
  return <u32>(<u64>(root * 4294967296));
}

/** By Newton's method, from above any that is needed. */
function cubeRoot(value: f64): f64 {
  let root: f64 = 7;
  for (let round = 0; round < 12; round++) root = (2 * root + value / (root * root)) / 3;
  return root;
}

/** The standard's numbers are the fractions of the roots of the first primes. */
export function beginSha(): void {
  const needsConstants = load<u32>(CONSTANTS) === 0;
  let prime: u32 = 1;
  const primes = needsConstants ? 64 : 8;
  for (let index = 0; index < primes; index++) {
    prime = primeAfter(prime);
    if (index < 8) store<u32>(STATE + 4 * index, fractionOf(sqrt(<f64>prime)));
    if (needsConstants) store<u32>(CONSTANTS + 4 * index, fractionOf(cubeRoot(<f64>prime)));
  }
  hashed = 0;
}

function addTo(word: usize, value: u32): void {
  store<u32>(STATE + 4 * word, load<u32>(STATE + 4 * word) + value);
}

function compress(block: usize): void {
  for (let at: usize = 0; at < 64; at += 4) store<u32>(SCHEDULE + at, bswap(load<u32>(block + at)));
  for (let at = SCHEDULE; at < SCHEDULE + 4 * 48; at += 4) {
    const early = load<u32>(at, 4);
    const late = load<u32>(at, 4 * 14);
    const mixed =
      (rotr(early, 7) ^ rotr(early, 18) ^ (early >> 3)) +
      (rotr(late, 17) ^ rotr(late, 19) ^ (late >> 10));
    store<u32>(at, load<u32>(at) + load<u32>(at, 4 * 9) + mixed, 4 * 16);
  }
  let a = load<u32>(STATE);
  let b = load<u32>(STATE, 4);
  let c = load<u32>(STATE, 8);
  let d = load<u32>(STATE, 12);
  let e = load<u32>(STATE, 16);
  let f = load<u32>(STATE, 20);
  let g = load<u32>(STATE, 24);
  let h = load<u32>(STATE, 28);
  for (let at: usize = 0; at < 4 * 64; at += 4) {
    const input = h + load<u32>(CONSTANTS + at) + load<u32>(SCHEDULE + at);
    const first = input + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + (g ^ (e & (f ^ g)));
    const second = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) | (c & (a | b)));
    h = g;
    g = f;
    f = e;
    e = d + first;
    d = c;
    c = b;
    b = a;
    a = first + second;
  }
  addTo(0, a);
  addTo(1, b);
  addTo(2, c);
  addTo(3, d);
  addTo(4, e);
  addTo(5, f);
  addTo(6, g);
  addTo(7, h);
}

function addByte(byte: u32): void {
  store<u8>(PARTIAL + <usize>(hashed % 64), byte);
  if (++hashed % 64 === 0) compress(PARTIAL);
}

export function addToSha(start: usize, length: usize): void {
  for (let at = start; at < start + length; ) {
    if (hashed % 64 !== 0 || at + 64 > start + length) {
      addByte(load<u8>(at++));
      continue;
    }
    compress(at);
    at += 64;
    hashed += 64;
  }
}

/** Ends the hash, and compares it with the 32 bytes at `stated`. */
export function matchesSha(stated: usize): bool {
  const bits = 8 * hashed;
  addByte(0x80);
  while (hashed % 64 !== 56) addByte(0);
  for (let shift = 56; shift >= 0; shift -= 8) addByte(<u32>(bits >> shift));
  for (let at: usize = 0; at < 32; at += 4) {
    if (bswap(load<u32>(stated + at)) !== load<u32>(STATE + at)) return false;
  }
  return true;
}

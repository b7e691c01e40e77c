// Reduces a text to one vector with the same CRC, by carry-less multiplication.

import { foldProducts, lanes, read, splat, table, write, xor } from "../vector/vector";
import { CRC_SCRATCH } from "./layout";

/**
 * Folds at least four whole vectors into one, which it leaves at CRC_SCRATCH. `factors` has two pairs: one
 * moves a piece on by four vectors, and one by a single vector. Four vectors are folded side by side, since
 * each multiplication is slow to finish.
 */
export function fold(state: u64, start: usize, end: usize, factors: usize): void {
  write(CRC_SCRATCH, 0, splat(0));
  store<u64>(CRC_SCRATCH, state);
  let first = xor(read(start, 0), read(CRC_SCRATCH, 0));
  let second = read(start, lanes());
  let third = read(start, 2 * lanes());
  let fourth = read(start, 3 * lanes());
  const far = table(factors);
  const near = table(factors + 16);
  let at = start + 4 * lanes();
  for (; at + 4 * lanes() <= end; at += 4 * lanes()) {
    first = xor(foldProducts(first, far), read(at, 0));
    second = xor(foldProducts(second, far), read(at, lanes()));
    third = xor(foldProducts(third, far), read(at, 2 * lanes()));
    fourth = xor(foldProducts(fourth, far), read(at, 3 * lanes()));
  }
  let all = xor(foldProducts(first, near), second);
  all = xor(foldProducts(xor(foldProducts(all, near), third), near), fourth);
  for (; at < end; at += lanes()) all = xor(foldProducts(all, near), read(at, 0));
  write(CRC_SCRATCH, 0, all);
}

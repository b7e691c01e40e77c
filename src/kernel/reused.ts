/**
 * The one record of this class. The kernel has no allocator, so a function that returns a record fills
 * in the same one each time, and the caller must be done with it before the next call.
 */
export function reused<T>(): T {
  return changetype<T>(memory.data(offsetof<T>(), 8));
}

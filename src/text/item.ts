/**
 * `list[index]`, for an index that is known to be in range. scriptc compiles any other way of reading an
 * array to a slow, boxed value, which also slows all that it flows into.
 */
export function item<T>(list: T[], index: number): T {
  // biome-ignore lint/style/noNonNullAssertion: this is the form that scriptc knows.
  return list[index]!;
}

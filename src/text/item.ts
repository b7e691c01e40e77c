/** For an index that is in range. scriptc boxes any other read of an array, and all that it flows into. */
export function item<T>(list: T[], index: number): T {
  // biome-ignore lint/style/noNonNullAssertion: this is the form that scriptc knows.
  return list[index]!;
}

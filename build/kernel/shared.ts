/** These gain little from wider vectors, so the native build compiles them, and all that only they call, for few of its widths. */
export const SHARED_FUNCTIONS = [
  "src/kernel/unpack/xz/xz/unxz",
  "src/kernel/unpack/bzip2/bzip2/unbzip2",
  "src/kernel/csv/sample/release",
];

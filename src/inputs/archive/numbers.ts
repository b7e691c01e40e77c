// Reads a zip's numbers, whose lowest byte comes first. scriptc is slower at Buffer's own methods.

export function u16At(bytes: Buffer, at: number): number {
  return (bytes[at] ?? 0) + 256 * (bytes[at + 1] ?? 0);
}

export function u32At(bytes: Buffer, at: number): number {
  const high = (bytes[at + 2] ?? 0) + 256 * (bytes[at + 3] ?? 0);
  return (bytes[at] ?? 0) + 256 * (bytes[at + 1] ?? 0) + 65536 * high;
}

export function u64At(bytes: Buffer, at: number): number {
  return u32At(bytes, at) + 2 ** 32 * u32At(bytes, at + 4);
}

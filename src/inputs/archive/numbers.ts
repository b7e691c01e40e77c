// Reads a zip's numbers, whose lowest byte comes first. scriptc takes five times as long over Buffer's own methods.

export function u16At(bytes: Buffer, at: number): number {
  return (bytes[at] ?? 0) + 256 * (bytes[at + 1] ?? 0);
}

export function u32At(bytes: Buffer, at: number): number {
  return u16At(bytes, at) + 65536 * u16At(bytes, at + 2);
}

export function u64At(bytes: Buffer, at: number): number {
  return u32At(bytes, at) + 2 ** 32 * u32At(bytes, at + 4);
}

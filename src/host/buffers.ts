/** A copy of the first `used` bytes, with room for many more. Pages that stay unwritten cost nothing. */
export function enlarged(bytes: Buffer, used: number): Buffer<ArrayBuffer> {
  const larger = Buffer.alloc(4 * bytes.length);
  bytes.copy(larger, 0, 0, used);
  return larger;
}

// What the last step of unpacking left. Even a step that fails may leave something.

export let unpacked: usize = 0;
/** The address of those bytes in the heap; zero if they are at UNPACKED, as is usual. */
export let unpackedInHeap: u64 = 0;

export function setUnpacked(length: usize, inHeap: u64 = 0): void {
  unpacked = length;
  unpackedInHeap = inHeap;
}

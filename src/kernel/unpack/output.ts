// How many bytes the last step of unpacking left at UNPACKED. Even a step that fails may leave some.

export let unpacked: usize = 0;

export function setUnpacked(length: usize): void {
  unpacked = length;
}

// What a format has left at UNPACKED, whatever its status.

export let unpacked: usize = 0;

export function give(length: usize): void {
  unpacked = length;
}

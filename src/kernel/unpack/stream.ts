// What a format is told by its job, or by the header of the stream in hand.

import { LARGE_WINDOW, PACKING_ALONE, PACKING_SETTING, PACKING_SETTINGS } from "../protocol";
/** As PACKING_SETTING describes. */
export let setting: u32 = 0;
let isAlone = false;

export function beginStream(packing: i32): void {
  setting = (packing & PACKING_SETTINGS) / PACKING_SETTING;
  isAlone = (packing & PACKING_ALONE) !== 0;
}

export function useSetting(stated: u32): void {
  setting = stated;
}

/** So that only one large window is in use at a time. */
export function mustRunAlone(window: u64): bool {
  return window > <u64>LARGE_WINDOW && !isAlone;
}

import type { HelperStart } from './helper';
import type { Kernel } from './wasm';

let startHelper: ((start: HelperStart) => void) | null = null;
let burstsUntilHelp = 0;

/** A host with a core to spare says how to run `helpToDecode` there, once so many bursts of calls have been decoded. */
export function offerDecodingHelper(afterBursts: number, start: (start: HelperStart) => void): void {
  burstsUntilHelp = afterBursts;
  startHelper = start;
}

export function countTowardsHelp(kernel: Kernel, bursts: number): void {
  if (startHelper === null) return;
  burstsUntilHelp -= bursts;
  if (burstsUntilHelp > 0) return;
  const start = startHelper;
  startHelper = null;
  start(kernel.helperStart);
}

import { fileSource } from '../host/file-source';
import { DEFAULT_OPTIONS } from '../correlator/options';
import { compileFilter } from '../engine/filter/compile';
import { openCapture } from '../engine/open-capture';
import { selectPackets } from '../engine/packets/select';
import type { Load } from './loads';
import { median, REPEATS } from './measure';

/** What the window does when a filter is applied: the capture is open already, and this filter is its first. */
export async function filterOpenCapture(load: Load, filter: string): Promise<{ seconds: number; count: number }> {
  const seconds: number[] = [];
  let count = 0;
  for (let round = 0; round < REPEATS; round++) {
    const open = await openCapture([fileSource(load.path)], DEFAULT_OPTIONS);
    const start = performance.now();
    ({ count } = await selectPackets(open, await compileFilter(filter)));
    seconds.push((performance.now() - start) / 1000);
  }
  return { seconds: median(seconds), count };
}

// A ring buffer's files follow one another. If the clock was set back meanwhile, their times no longer say so.
import type { Input } from './input';
import { secondsBetween, type Timestamp } from './timestamp';

/** The next file starts with the next packet, and a call has one every 160 ms at least. */
const LONGEST_SEAM_SECONDS = 0.5;

/**
 * For each input that has been read, the index of the one that it continues, or -1. Null where merging by time
 * already gave that order.
 */
export function misplacedContinuations(inputs: readonly Input[], epoch: Timestamp): number[] | null {
  if (!inputs.some(({ health }) => health.wasSetBack)) return null;
  const startOf = ({ start }: Input): number => (start ? secondsBetween(epoch, start) : NaN);
  const predecessors = inputs.map(() => -1);
  const descendsFrom = (index: number, ancestor: number): boolean =>
    index >= 0 && (index === ancestor || descendsFrom(predecessors[index], ancestor));

  for (const earlier of inputs.filter(({ start }) => start !== null)) {
    const seamTo = (later: Input): number => startOf(later) - earlier.health.latestTime;
    const [next] = inputs
      .filter((later) => predecessors[later.index] < 0 && !descendsFrom(earlier.index, later.index))
      .filter((later) => seamTo(later) >= 0 && seamTo(later) < LONGEST_SEAM_SECONDS)
      .sort((first, second) => seamTo(first) - seamTo(second));
    if (next) predecessors[next.index] = earlier.index;
  }
  const isMisplaced = (later: Input): boolean =>
    predecessors[later.index] >= 0 && startOf(later) < inputs[predecessors[later.index]].health.highestTime;
  return inputs.some(isMisplaced) ? predecessors : null;
}

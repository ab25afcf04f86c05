import type { FrameKind } from '../../dissectors/frame';
import type { Correction } from '../model';

/** Enough to show the pattern of a long fault. */
export const MOST_CORRECTIONS = 100;

/** `count` periods, `step` apart, that should each have held `kind`. */
export function shouldHold(kind: FrameKind, first: number, count: number, step = 1): Correction[] {
  return Array.from({ length: Math.min(count, MOST_CORRECTIONS) }, (_, index) => ({
    period: first + index * step,
    kind,
  }));
}

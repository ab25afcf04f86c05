import type { CaptureClock } from '../../capture-clock';
import type { Delays } from './delays';
import type { Track } from '../../track';
import type { Hit } from '../../catalog/hit';

/** Entries on either side of a place that show its settled delay: a quarter of a second of speech. */
export const NEIGHBOURS = 12;

/** What the checks of one track's timestamps share. */
export interface TimestampCheck {
  readonly track: Track;
  readonly delays: Delays;
  readonly toleranceSeconds: number;
  readonly captureClock: CaptureClock;
  /** Entries at which the comparison starts afresh. Each check adds those that it finds. */
  readonly breaks: Set<number>;
}

/** The entries from each break up to the next, in order. A track's first entry is always a break. */
export function stretchesFrom(breaks: ReadonlySet<number>, length: number): { start: number; end: number }[] {
  const starts = [...breaks].sort((first, second) => first - second);
  return starts.map((start, position) => ({ start, end: starts[position + 1] ?? length }));
}

/** Periods by which the timestamp advances to an entry. */
export function stepAt(track: Track, index: number): number {
  return track.periods[index] - track.periods[index - 1];
}

export function timestampHit(track: Track, index: number, variant: 'jump' | 'frozen', message: string): Hit {
  return {
    rule: 'rtp-timestamp',
    track,
    period: track.periods[index],
    since: track.periods[index - 1],
    variant,
    message,
  };
}

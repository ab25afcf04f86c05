import type { Finding, Occurrence } from '../correlator/model';
import type { Track } from '../correlator/track';

/** Seconds since the first packet. */
export interface TimeSpan {
  readonly from: number;
  readonly to: number;
}

export function spanOfTracks(tracks: readonly Track[]): TimeSpan {
  return {
    from: Math.min(...tracks.map(({ startTime }) => startTime)),
    to: Math.max(...tracks.map(({ endTime }) => endTime)),
  };
}

/** From the first of some occurrences to the end of the last, with `margin` seconds on either side. */
export function spanAround({ track }: Finding, occurrences: readonly Occurrence[], margin: number): TimeSpan {
  const last = occurrences.reduce((latest, { lastPeriod }) => Math.max(latest, lastPeriod), -Infinity);
  return { from: occurrences[0].time - margin, to: track.clock.timeOf(last + 1) + margin };
}

/** The entries whose periods start within a span. */
export function entriesWithin(track: Track, { from, to }: TimeSpan): { first: number; end: number } {
  // Rounding must not move a period that starts exactly on an edge.
  const indexAt = (time: number): number => track.indexFrom(track.clock.periodAt(time) - 1e-6);
  return { first: indexAt(from), end: indexAt(to) };
}

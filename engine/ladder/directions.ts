import type { Track } from '../../correlator/track';

/** One track for each ladder of a channel. Tracks of unknown direction have a ladder each. */
export function onePerDirection<Each extends Pick<Track, 'direction'>>(tracks: readonly Each[]): Each[] {
  return tracks.filter(
    (track) => track.direction === 'unknown' || track === tracks.find(({ direction }) => direction === track.direction),
  );
}

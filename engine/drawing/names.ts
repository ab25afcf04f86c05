import type { Track } from '../../correlator/track';

export const DIRECTION_TAGS = { uplink: 'UL ', downlink: 'DL ', unknown: '' };
export const TAP_NAMES = { air: 'air', phy: 'PHY', rtp: 'RTP' };

/** Such as "UL air". */
export function nameOfTrack({ direction, tap }: Pick<Track, 'direction' | 'tap'>): string {
  return DIRECTION_TAGS[direction] + TAP_NAMES[tap];
}

/** Tracks of unknown direction have one name, and are told apart by a number. */
export function nameAmong<Named extends Pick<Track, 'direction' | 'tap'>>(
  track: Named,
  tracks: readonly Named[],
): string {
  const name = nameOfTrack(track);
  const namesakes = tracks.filter((other) => nameOfTrack(other) === name);
  return namesakes.length > 1 ? `${name} ${namesakes.indexOf(track) + 1}` : name;
}

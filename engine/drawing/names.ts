import type { Track } from '../../correlator/track';

const DIRECTION_TAGS = { uplink: 'UL ', downlink: 'DL ', unknown: '' };
export const TAP_NAMES = { air: 'air', phy: 'PHY', rtp: 'RTP' };

/** Such as "UL air". */
export function nameOfTrack({ direction, tap }: Pick<Track, 'direction' | 'tap'>): string {
  return DIRECTION_TAGS[direction] + TAP_NAMES[tap];
}

import type { Direction } from '../correlator/track';
import type { TrackOutline } from '../engine/timeline/outline';

export const DIRECTION_TAGS: Record<Direction, string> = { uplink: 'UL', downlink: 'DL', unknown: '' };
export const TAP_LABELS = { air: 'air', phy: 'PHY', rtp: 'RTP', cross: 'through the BTS' };

export function numberText(value: number): string {
  return value.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function durationText(seconds: number): string {
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Such as "UL air". */
export function trackName({ direction, tap }: TrackOutline): string {
  return `${DIRECTION_TAGS[direction]} ${TAP_LABELS[tap]}`.trim();
}

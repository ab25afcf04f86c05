import type { Track } from '../../correlator/track';
import { FrameKind } from '../../dissectors/frame';
import { placementsOf } from '../packets/context';
import type { OpenCapture } from '../types';

export interface FramePlace {
  readonly track: number;
  readonly period: number;
  /** When the period starts. */
  readonly time: number;
  readonly packet: number | null;
}

function placeOf(track: Track, index: number): FramePlace {
  return { track: track.id, period: track.periods[index], time: track.timeOf(index), packet: track.packets[index] };
}

/**
 * A packet's frame or, if it has none, its time of capture.
 * One that carries several channels is looked for on `track` first.
 */
export function placeOfPacket(
  open: OpenCapture,
  { packet, track }: { packet: number; track: number | null },
): FramePlace | { time: number } {
  const placements = placementsOf(open).of(packet);
  const placement = placements.find((one) => one.track.id === track) ?? placements.at(0);
  return placement ? { ...placeOf(placement.track, placement.entry), packet } : { time: open.packets.timeOf(packet) };
}

function frameFrom(track: Track, start: number, step: number): FramePlace | null {
  for (let index = start; index >= 0 && index < track.length; index += step) {
    if (track.kinds[index] > FrameKind.Unknown) return placeOf(track, index);
  }
  return null;
}

/** The frame before (-1), nearest to (0) or after (1) the period that starts at `time`. */
export function frameNear(
  open: OpenCapture,
  request: { track: number; time: number; step: -1 | 0 | 1 },
): FramePlace | null {
  const track = open.analysis.tracks[request.track];
  const period = Math.round(track.clock.periodAt(request.time));
  const before = frameFrom(track, track.indexFrom(period) - 1, -1);
  if (request.step < 0) return before;
  const after = frameFrom(track, track.indexFrom(period + request.step), 1);
  if (request.step > 0 || !before) return after;
  return after && after.period - period <= period - before.period ? after : before;
}

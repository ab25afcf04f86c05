// Reads the tracks of one direction onto one row of periods: that of the track nearest to the radio.
import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import type { Channel } from '../../correlator/model';
import { EntryFlag, type Track } from '../../correlator/track';
import { FrameKind, LeadIn, NO_MODE, PERIOD_SECONDS } from '../../dissectors/frame';
import type { Stamp } from './types';
import type { MachineStep } from '../../correlator/logs/track-log';

/** What one tap holds in one period. */
export interface Cell {
  readonly kind: FrameKind;
  readonly leadIn: LeadIn;
  readonly mode: number;
  readonly observed: boolean;
  readonly marker?: boolean;
  readonly inhibited?: boolean;
  readonly dummy?: boolean;
  readonly lost?: boolean;
  readonly packet?: number;
  readonly stamp?: Stamp;
  readonly burstPackets?: Uint32Array;
  /** In a log, a lead-in has a line of its own, and so has each step of the downlink state machine. */
  readonly leadInPacket?: number;
  readonly steps?: readonly MachineStep[];
}

export const IDLE: Cell = { kind: FrameKind.Idle, leadIn: LeadIn.None, mode: NO_MODE, observed: false };
export const UNKNOWN: Cell = { ...IDLE, kind: FrameKind.Unknown };
const SEEN_IDLE: Cell = { ...IDLE, observed: true };
const LOST: Cell = { ...UNKNOWN, lost: true };

/** Entries searched on either side for one that is paired. */
const PAIR_SEARCH = 200;

/** The period of `target` that a period of `track` belongs with: by the nearest paired frame, else by time. */
export function periodOn(target: Track, track: Track, period: number, channel: Channel): number {
  if (track === target) return period;
  const time = track.clock.timeOf(period);
  const start = Math.max(0, track.indexFrom(period + 1) - 1);
  const isSearched = (index: number): boolean =>
    index >= 0 && index < track.length && Math.abs(index - start) < PAIR_SEARCH;
  for (const step of [-1, 1]) {
    for (let index = start; isSearched(index); index += step) {
      const partner = partnerOn(target, track, index, channel);
      if (partner >= 0) return target.periods[partner] + Math.round((time - track.timeOf(index)) / PERIOD_SECONDS);
    }
  }
  return Math.round(target.clock.periodAt(time));
}

/** The entry of `target` that is the same frame, followed from tap to tap; -1 if there is none. */
function partnerOn(target: Track, track: Track, index: number, channel: Channel): number {
  if (track === target || index < 0) return index;
  const isDownstream = channel.tracks.indexOf(target) > channel.tracks.indexOf(track);
  const next = channel.alignments.find(({ upstream, downstream }) => (isDownstream ? upstream : downstream) === track);
  if (!next) return -1;
  // A log beside the air is aligned with nothing, so the way leads past it.
  const [goal, reached] = [target, isDownstream ? next.downstream : next.upstream].map((each) =>
    channel.tracks.indexOf(each),
  );
  if (isDownstream ? reached > goal : reached < goal) return -1;
  return isDownstream
    ? partnerOn(target, next.downstream, next.targets[index], channel)
    : partnerOn(target, next.upstream, next.sources[index], channel);
}

/** `count` cells of a track, the first of which belongs with period `first` of `reference`. */
export function readCells(track: Track, reference: Track, channel: Channel, first: number, count: number): Cell[] {
  const cells: Cell[] = [];
  const start = Math.max(0, track.indexFrom(periodOn(track, reference, first, channel)) - 1);
  for (let index = start; index < track.length && cells.length < count; index++) {
    const position = periodOn(reference, track, track.periods[index], channel) - first;
    if (position < 0) continue;
    while (cells.length < Math.min(position, count)) cells.push(gapBefore(track, index));
    if (cells.length < count) cells.push(cellOf(track, index));
  }
  while (cells.length < count) cells.push(UNKNOWN);
  return cells;
}

function gapBefore(track: Track, index: number): Cell {
  if (track.has(index, EntryFlag.AfterLoss)) return LOST;
  return index === 0 || track.has(index, EntryFlag.AfterUnknown) ? UNKNOWN : SEEN_IDLE;
}

function cellOf(track: Track, index: number): Cell {
  const firstBurst = index * BURSTS_PER_ENTRY;
  return {
    kind: track.kinds[index],
    leadIn: track.leadInOf(index),
    mode: track.modes[index],
    observed: !track.has(index, EntryFlag.Inferred),
    marker: track.has(index, EntryFlag.Marker),
    inhibited: track.has(index, EntryFlag.Inhibited),
    dummy: track.has(index, EntryFlag.Dummy),
    packet: track.packets[index],
    burstPackets: track.detail?.burstPackets.subarray(firstBurst, firstBurst + BURSTS_PER_ENTRY),
    leadInPacket: track.log?.leadInPackets.get(track.periods[index]),
    steps: track.log?.stepsIn(track.periods[index]),
  };
}

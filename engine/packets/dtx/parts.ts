// Which frames the bits of a packet belong to. The interleaving is that of TS 45.003 §3.9, §3.10, §4.2 and §4.3.
import { isCodeWordSid, isSignalling } from '../../../correlator/kinds';
import type { Track } from '../../../correlator/track';
import { FrameKind, LEAD_IN_NAMES } from '../../../dissectors/frame';
import { burstsPerPeriod } from '../../../dissectors/um/multiframe';
import type { Placement } from './placements';

export type Half = 'even' | 'odd';

/** A whole frame, or the share of one that half a burst carries. */
export interface Part {
  readonly placement: Placement;
  /** The track's entry in which the frame starts. */
  readonly entry: number;
  /** The part is that entry's ONSET or inhibit, not its frame. */
  readonly isLeadIn: boolean;
  readonly half: Half | null;
}

const SUB_BLOCKS = 8;
/** FACCH/H: the sub-blocks before those on the odd bits of its second and third period. */
const HALF_RATE_FACCH_ODD = [0, 6, 4];

/** The first part is the frame that the period is named after. */
export function partsOf(placement: Placement): Part[] {
  const { track, entry, burst } = placement;
  const start = frameStartOf(track, entry);
  const parts: Part[] = [{ placement, entry: start, isLeadIn: false, half: burst === null ? null : 'even' }];
  if (LEAD_IN_NAMES[track.leadInOf(entry)] !== null) {
    parts.push({ placement, entry, isLeadIn: true, half: burst === null ? null : 'odd' });
  } else if (burst !== null) {
    const odd = oddFrameOf(track, entry);
    if (odd >= 0) parts.push({ placement, entry: odd, isLeadIn: false, half: 'odd' });
  }
  return parts;
}

/** Counted from 1, as in the OsmoBTS manual; null where half a burst holds no frame. */
export function subBlockOf(part: Part): { number: number; of: number } | null {
  const { channel, track, entry, burst } = part.placement;
  const kind = track.kinds[part.entry];
  if (burst === null || !(part.isLeadIn || isSent(kind))) return null;

  const bursts = burstsPerPeriod(channel.rate ?? 'full');
  const age = entry - part.entry;
  const isOdd = part.half === 'odd';
  if (!part.isLeadIn && isSidUpdate(kind)) {
    return { number: (age * bursts + burst) * 2 + (isOdd ? 2 : 1), of: SUB_BLOCKS };
  }
  if (!part.isLeadIn && channel.rate === 'half' && lastsTwoPeriods(track, part.entry)) {
    return { number: (isOdd ? HALF_RATE_FACCH_ODD[age] : age * bursts) + burst + 1, of: SUB_BLOCKS };
  }
  return { number: (isOdd ? bursts : 0) + burst + 1, of: 2 * bursts };
}

function isSent(kind: FrameKind): boolean {
  return (
    kind !== FrameKind.Idle && kind !== FrameKind.Unknown && kind !== FrameKind.Unused && kind !== FrameKind.NoData
  );
}

/** On the air, a SID is bad only if it is an update whose comfort noise fails its CRC. */
function isSidUpdate(kind: FrameKind): boolean {
  return kind === FrameKind.SidUpdate || kind === FrameKind.SidBad;
}

function followsDirectly(track: Track, entry: number): boolean {
  return entry > 0 && entry < track.length && track.periods[entry - 1] === track.periods[entry] - 1;
}

function lastsTwoPeriods(track: Track, entry: number): boolean {
  return followsDirectly(track, entry + 1) && track.kinds[entry + 1] === FrameKind.Continuation;
}

function frameStartOf(track: Track, entry: number): number {
  return track.kinds[entry] === FrameKind.Continuation && followsDirectly(track, entry) ? entry - 1 : entry;
}

/** The entry of the frame on a period's odd bits, or -1. */
function oddFrameOf(track: Track, entry: number): number {
  if (isSidUpdate(track.kinds[entry])) return entry;
  if (!followsDirectly(track, entry)) return -1;
  const kind = track.kinds[entry];
  if (kind === FrameKind.Continuation || kind === FrameKind.SidFirstP2) return entry - 1;
  const before = frameStartOf(track, entry - 1);
  return endsOnOddBits(track.kinds[before]) ? before : -1;
}

function endsOnOddBits(kind: FrameKind): boolean {
  const isCodedAsSpeech = kind === FrameKind.Speech || kind === FrameKind.SpeechBad || isCodeWordSid(kind);
  return isCodedAsSpeech || kind === FrameKind.Filler || isSignalling(kind);
}

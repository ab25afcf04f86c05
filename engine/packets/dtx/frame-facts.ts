// What the Info column, the tree and the filter all say about a frame.
import { carriesNoise, isEmpty, isSid } from '../../../correlator/kinds';
import { EntryFlag, type Track } from '../../../correlator/track';
import { FrameKind, KIND_LABELS, KIND_NAMES, LEAD_IN_LABELS, LEAD_IN_NAMES } from '../../../dissectors/frame';
import { codecOf } from '../../../dissectors/known-codecs';
import type { Part } from './parts';

export interface Twin {
  readonly track: Track;
  readonly entry: number;
  readonly packet: number;
}

/** Bounds the walk back through a pause that is recorded period by period: 10 s, where 160 ms is right. */
const MAX_ENTRIES_TO_LAST_SID = 500;

export function kindNameOf({ placement: { track }, entry, isLeadIn }: Part): string {
  return isLeadIn ? LEAD_IN_NAMES[track.leadInOf(entry)]! : KIND_NAMES[track.kinds[entry]];
}

export function kindLabelOf({ placement: { track }, entry, isLeadIn }: Part): string {
  return isLeadIn ? LEAD_IN_LABELS[track.leadInOf(entry)]! : KIND_LABELS[track.kinds[entry]];
}

/** The bit rate of a speech frame, such as `12.2`. */
export function modeOf({ placement: { track }, entry, isLeadIn }: Part): string | null {
  if (isLeadIn || track.kinds[entry] !== FrameKind.Speech) return null;
  return codecOf(track.codec).modeNames[track.modes[entry]] ?? null;
}

export function isInhibited({ placement: { track }, entry, isLeadIn }: Part): boolean {
  return !isLeadIn && track.has(entry, EntryFlag.Inhibited);
}

/** For an update: the SID before it in the same pause, if nothing was missed between the two and their distance is known. */
export function lastSidOf({
  placement: { track },
  entry,
  isLeadIn,
}: Part): { kind: FrameKind; periods: number } | null {
  if (isLeadIn || !carriesNoise(track.kinds[entry]) || !track.hasExactDistances) return null;
  for (let before = entry - 1; before >= Math.max(0, entry - MAX_ENTRIES_TO_LAST_SID); before--) {
    const kind = track.kinds[before];
    if (track.has(before + 1, EntryFlag.AfterUnknown)) return null;
    if (kind === FrameKind.SidInvalid) continue;
    if (isSid(kind)) return { kind, periods: track.periods[entry] - track.periods[before] };
    if (!isEmpty(kind) && kind !== FrameKind.Continuation && kind !== FrameKind.SidFirstP2) return null;
  }
  return null;
}

/** The same frame at the channel's other taps, in the order of travel. Estimated pairs prove nothing and are left out. */
export function twinsOf({ placement: { channel, track }, entry, isLeadIn }: Part): Twin[] {
  const entries = new Map(isLeadIn ? [] : [[track, entry]]);
  // A map's iterator also visits what is added meanwhile, so this follows a frame from air over phy to rtp.
  for (const [known, index] of entries) {
    for (const { upstream, downstream, targets, sources, estimated } of channel.alignments) {
      if (estimated) continue;
      if (upstream === known && targets[index] >= 0) entries.set(downstream, targets[index]);
      if (downstream === known && sources[index] >= 0) entries.set(upstream, sources[index]);
    }
  }
  const others = channel.tracks.filter((other) => other !== track && entries.has(other));
  return others.map((other) => twinAt(other, entries.get(other)!));
}

function twinAt(track: Track, entry: number): Twin {
  return { track, entry, packet: track.packets[entry] };
}

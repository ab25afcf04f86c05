import { isBad, isSidFirst, isSignalling } from '../../correlator/kinds';
import { EntryFlag, type Track } from '../../correlator/track';
import { FrameKind, KIND_NAMES } from '../../dissectors/frame';

/** What a zoomed-out track tells apart. */
export const enum Activity {
  Idle,
  Speech,
  SidFirst,
  SidUpdate,
  Signalling,
  Filler,
  Bad,
  Unknown,
  Lost,
}

export const ACTIVITIES = Activity.Lost + 1;

const BLOCK_ENTRIES = 32;

function activityOf(kind: FrameKind): Activity {
  if (isSidFirst(kind)) return Activity.SidFirst;
  if (isSignalling(kind)) return Activity.Signalling;
  if (isBad(kind)) return Activity.Bad;
  switch (kind) {
    case FrameKind.Speech:
      return Activity.Speech;
    case FrameKind.SidUpdate:
    case FrameKind.Sid:
    case FrameKind.SidInvalid:
      return Activity.SidUpdate;
    case FrameKind.Filler:
    case FrameKind.Unused:
      return Activity.Filler;
    case FrameKind.Unknown:
      return Activity.Unknown;
    default:
      return Activity.Idle;
  }
}

const ACTIVITY_BY_KIND = Uint8Array.from(KIND_NAMES, (_, kind) => activityOf(kind));

/** What the periods between an entry and the one before it were. */
function gapBefore(track: Track, index: number): Activity {
  if (track.has(index, EntryFlag.AfterLoss)) return Activity.Lost;
  return track.has(index, EntryFlag.AfterUnknown) ? Activity.Unknown : Activity.Idle;
}

function activityAt(track: Track, index: number): Activity {
  const isSecondPeriod = track.kinds[index] === FrameKind.Continuation && index > 0;
  return ACTIVITY_BY_KIND[track.kinds[isSecondPeriod ? index - 1 : index]];
}

/** Running totals of a track's periods by activity, so that a range of any length costs the same to count. */
export class ActivityIndex {
  private static readonly built = new WeakMap<Track, ActivityIndex>();
  /** The totals up to the entry before each block. */
  private readonly blocks: Uint32Array;

  private constructor(private readonly track: Track) {
    this.blocks = new Uint32Array((Math.floor(track.length / BLOCK_ENTRIES) + 1) * ACTIVITIES);
    const totals = new Uint32Array(ACTIVITIES);
    for (let end = BLOCK_ENTRIES; end <= track.length; end += BLOCK_ENTRIES) {
      this.add(totals, end - BLOCK_ENTRIES, end);
      this.blocks.set(totals, (end / BLOCK_ENTRIES) * ACTIVITIES);
    }
  }

  static of(track: Track): ActivityIndex {
    const index = ActivityIndex.built.get(track) ?? new ActivityIndex(track);
    ActivityIndex.built.set(track, index);
    return index;
  }

  /** Fills `totals` with the number of periods of each activity before `period`. */
  totalsBefore(period: number, totals: Uint32Array): void {
    const { track } = this;
    const end = track.indexFrom(period);
    const block = Math.floor(end / BLOCK_ENTRIES);
    for (let activity = 0; activity < ACTIVITIES; activity++) {
      totals[activity] = this.blocks[block * ACTIVITIES + activity];
    }
    this.add(totals, block * BLOCK_ENTRIES, end);
    if (end > 0 && end < track.length) totals[gapBefore(track, end)] += period - track.periods[end - 1] - 1;
  }

  private add(totals: Uint32Array, first: number, end: number): void {
    const { track } = this;
    for (let index = first; index < end; index++) {
      const gap = index === 0 ? 0 : track.periods[index] - track.periods[index - 1] - 1;
      if (gap > 0) totals[gapBefore(track, index)] += gap;
      totals[activityAt(track, index)]++;
    }
  }
}

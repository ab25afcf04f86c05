// Where two machines' clocks differ by much, the air of a call is judged long before or after its RTP.
import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind } from '../../dissectors/frame';
import { groupBy } from '../grouping';
import type { Channel } from '../model';

/** One frame in this many is remembered, chosen by content so that both taps pick the same. */
const SAMPLING = 8;
/** Of each channel a minute or so, and of the capture its first few hundred channels: one split call is proof. */
const MOST_SAMPLES = { channel: 256, capture: 50_000 };
/** Among so many samples, fewer may agree by chance. */
const FEWEST_SHARED = 5;

/** The samples of the channels of one tap. Most captures have no channel of the other, so they are indexed on demand. */
class Samples {
  size = 0;
  private readonly holders = new Map<number, number>();
  private readonly unindexed: { readonly channel: number; readonly keys: readonly number[] }[] = [];

  add(channel: number, keys: readonly number[]): void {
    this.size += keys.length;
    if (keys.length > 0) this.unindexed.push({ channel, keys });
  }

  /** The most of these samples that one channel has too. */
  mostShared(keys: readonly number[]): number {
    for (const held of this.unindexed.splice(0)) for (const key of held.keys) this.holders.set(key, held.channel);
    const sharers = keys.map((key) => this.holders.get(key)).filter((holder) => holder !== undefined);
    return Math.max(0, ...[...groupBy(sharers, (holder) => holder).values()].map(({ length }) => length));
  }
}

/** Notices a channel with only the air and a channel with only RTP that hold the same frames. */
export class SplitCalls {
  isAnyFound = false;
  private readonly samples = { air: new Samples(), rtp: new Samples() };
  private channels = 0;

  note(channel: Channel): void {
    const rtpTracks = channel.tracks.filter(({ tap }) => tap === 'rtp').length;
    if (this.isAnyFound || (rtpTracks > 0 && rtpTracks < channel.tracks.length)) return;
    const own = rtpTracks > 0 ? this.samples.rtp : this.samples.air;
    const other = rtpTracks > 0 ? this.samples.air : this.samples.rtp;
    const room = Math.min(MOST_SAMPLES.channel, MOST_SAMPLES.capture - own.size);
    if (room === 0 && other.size === 0) return;

    const keys = [...samplesOf(channel, other.size > 0 ? Infinity : room)];
    this.isAnyFound = other.size > 0 && other.mostShared(keys) >= FEWEST_SHARED;
    own.add(++this.channels, keys.slice(0, room));
  }
}

function samplesOf({ tracks }: Channel, most: number): Set<number> {
  const keys = new Set<number>();
  for (const { kinds, fingerprints, length } of tracks) {
    for (let index = 0; index < length && keys.size < most; index++) {
      const key = protectedPart(fingerprints[index]);
      if (key % SAMPLING === 0 && key !== 0 && kinds[index] === FrameKind.Speech) keys.add(key);
    }
  }
  return keys;
}

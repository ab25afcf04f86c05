// Where two machines' clocks differ by much, the air of a call is judged long before or after its RTP.
import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind } from '../../dissectors/frame';
import type { Channel } from '../model';

/** One frame in this many is remembered, chosen by content so that both taps pick the same. */
const SAMPLING = 8;
/** Of each channel a minute or so, and of the capture its first few hundred channels: one split call is proof. */
const MOST_SAMPLES = { channel: 256, capture: 50_000 };
/** Among so many samples, fewer may agree by chance. */
const FEWEST_SHARED = 5;

/** Notices a channel with only the air and a channel with only RTP that hold the same frames. */
export class SplitCalls {
  isAnyFound = false;
  /** The number of the channel that held each sample. */
  private readonly samples = { air: new Map<number, number>(), rtp: new Map<number, number>() };
  private channels = 0;

  note(channel: Channel): void {
    const rtpTracks = channel.tracks.filter(({ tap }) => tap === 'rtp').length;
    if (this.isAnyFound || (rtpTracks > 0 && rtpTracks < channel.tracks.length)) return;
    const [own, other] = rtpTracks > 0 ? [this.samples.rtp, this.samples.air] : [this.samples.air, this.samples.rtp];
    if (own.size >= MOST_SAMPLES.capture && other.size === 0) return;

    const shared = new Map<number, number>();
    let room = Math.min(MOST_SAMPLES.channel, MOST_SAMPLES.capture - own.size);
    this.channels++;
    for (const key of samplesOf(channel, other.size > 0 ? Infinity : room)) {
      const holder = other.get(key);
      if (holder !== undefined) shared.set(holder, (shared.get(holder) ?? 0) + 1);
      if (room-- > 0) own.set(key, this.channels);
    }
    this.isAnyFound = [...shared.values()].some((count) => count >= FEWEST_SHARED);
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

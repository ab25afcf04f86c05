// A gateway relays a call's frames unchanged, so the same bits show which channels are legs of one call.
import { FrameKind } from '../../dissectors/frame';
import type { Channel } from '../model';
import type { Track } from '../track';

/** One frame in this many is compared. Chosen by content, so that every leg picks the same. */
const SAMPLING = 4;
const MOST_SAMPLES = 24;
export const SAMPLED_ENTRIES = 400;
const FEWEST_SHARED = 2;
const SHARE_IN_COMMON = 0.4;
const LONGEST_RELAY_SECONDS = 2;

/** `copy` carries the frames of `original`, a moment later. */
export interface Relay {
  readonly original: Track;
  readonly copy: Track;
}

interface Sample {
  readonly track: Track;
  readonly time: number;
}

export function findRelays(channels: readonly Channel[]): Relay[] {
  const seen = new Map<number, Sample>();
  const tracks = channels.flatMap((channel) => channel.tracks).filter(({ tap }) => tap === 'rtp');
  const relays: Relay[] = [];
  for (const track of tracks.sort((first, second) => first.packets[0] - second.packets[0])) {
    const samples = samplesOf(track);
    const lags = new Map<Track, number[]>();
    for (const [fingerprint, time] of samples) {
      const earlier = seen.get(fingerprint);
      if (earlier && Math.abs(time - earlier.time) < LONGEST_RELAY_SECONDS) {
        lags.set(earlier.track, [...(lags.get(earlier.track) ?? []), time - earlier.time]);
      } else {
        seen.set(fingerprint, { track, time });
      }
    }
    for (const [other, lag] of lags) {
      if (lag.length < Math.max(FEWEST_SHARED, samples.size * SHARE_IN_COMMON)) continue;
      const isLater = lag.filter((seconds) => seconds >= 0).length * 2 >= lag.length;
      relays.push(isLater ? { original: other, copy: track } : { original: track, copy: other });
    }
  }
  return relays;
}

/** Capture times by fingerprint. */
function samplesOf(track: Track): Map<number, number> {
  const samples = new Map<number, number>();
  for (let index = 0; index < Math.min(track.length, SAMPLED_ENTRIES) && samples.size < MOST_SAMPLES; index++) {
    const fingerprint = track.fingerprints[index];
    const hasBits = track.kinds[index] === FrameKind.Speech || track.kinds[index] === FrameKind.SidUpdate;
    if (hasBits && fingerprint !== 0 && (fingerprint >>> 8) % SAMPLING === 0 && !samples.has(fingerprint)) {
      samples.set(fingerprint, track.timeOf(index) + track.lateness[index]);
    }
  }
  return samples;
}

/** Numbers the calls from 1, and moves the legs of each together. */
export function joinLegs(channels: readonly Channel[], relays: readonly Relay[]): Channel[] {
  const channelOf = new Map(channels.flatMap((channel) => channel.tracks.map((track) => [track, channel] as const)));
  const legsOf = new Map(channels.map((channel) => [channel, [channel]]));
  for (const { original, copy } of relays) {
    const [first, second] = [original, copy].map((track) => legsOf.get(channelOf.get(track)!)!);
    if (first === second) continue;
    first.push(...second);
    for (const leg of second) legsOf.set(leg, first);
  }
  const calls = [...new Set(channels.map((channel) => legsOf.get(channel)!))];
  calls.forEach((legs, index) => legs.forEach((leg) => (leg.call = index + 1)));
  return [...channels].sort((first, second) => first.call - second.call);
}

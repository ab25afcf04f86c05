// A gateway relays a call's frames unchanged, so the same bits show which tracks are legs of one call.
import { FrameKind } from '../../dissectors/frame';
import { addTo } from '../grouping';
import { carriesNoise } from '../kinds';
import type { RtpTrack } from '../rtp/rtp-track';

/** One frame in this many is compared. Chosen by content, so that every leg picks the same. */
const SAMPLING = 8;
/** One agreement may be chance. */
const FEWEST_SHARED = 2;
/** Of the frames sent while both ran. Loss and a late connection take some. */
const SHARE_IN_COMMON = 0.4;
/** Two satellite hops and a jitter buffer. */
const LONGEST_RELAY_SECONDS = 2;
/** The clocks of two machines may differ by this much, and their legs are still judged together. */
const LONGEST_OFFSET_SECONDS = 5;
/** A frame that is seen more often within that time is a tone or an announcement. */
const MOST_SIGHTINGS = 8;

/** `copy` carries the frames of `original`, a moment later. */
export interface Relay {
  readonly original: RtpTrack;
  readonly copy: RtpTrack;
  /** The median and the least time between the two, in seconds. Two clocks show no least. */
  readonly lag: number;
  readonly leastLag: number;
}

interface Sighting {
  readonly leg: RtpTrack;
  readonly packet: number;
  readonly time: number;
}

export function findRelays(legs: readonly RtpTrack[]): Relay[] {
  const sightings = new Map<number, Sighting[]>();
  const sampleTimes = new Map(legs.map((leg) => [leg, noteSightings(leg, sightings)]));
  const lagsByCopy = new Map<RtpTrack, Map<RtpTrack, number[]>>();
  for (const ofFrame of sightings.values()) {
    if (ofFrame.length < 2) continue;
    for (const [from, to] of hopsAmong(ofFrame)) {
      const lags = lagsByCopy.get(to.leg) ?? new Map<RtpTrack, number[]>();
      lagsByCopy.set(to.leg, lags);
      addTo(lags, from.leg, to.time - from.time);
    }
  }

  return legs.flatMap((copy) =>
    [...(lagsByCopy.get(copy) ?? [])].flatMap(([original, lags]): Relay[] => {
      const [start, end] = [original.captureTimeOf(0), original.captureTimeOf(original.track.length - 1)];
      lags.sort((first, second) => first - second);
      const lag = lags[lags.length >> 1];
      const chances = sampleTimes.get(copy)!.filter((time) => time - lag >= start && time - lag <= end).length;
      if (lags.length < Math.max(FEWEST_SHARED, chances * SHARE_IN_COMMON)) return [];
      return [{ original, copy, lag, leastLag: original.file === copy.file ? lags[0] : Infinity }];
    }),
  );
}

/** Returns the times of the leg's samples. */
function noteSightings(leg: RtpTrack, sightings: Map<number, Sighting[]>): number[] {
  const { fingerprints, kinds, packets, length } = leg.track;
  const times: number[] = [];
  let previous = 0;
  for (let index = 0; index < length; index++) {
    const fingerprint = fingerprints[index];
    if ((fingerprint >>> 8) % SAMPLING !== 0 || fingerprint === 0 || fingerprint === previous) continue;
    if (kinds[index] !== FrameKind.Speech && !carriesNoise(kinds[index])) continue;
    previous = fingerprint;
    times.push(leg.captureTimeOf(index));
    addTo(sightings, fingerprint, { leg, packet: packets[index], time: times[times.length - 1] });
  }
  return times;
}

/** Pairs each sighting of a frame with the one that it came from: the latest that could have been passed on to it. */
function* hopsAmong(sightings: Sighting[]): Generator<[Sighting, Sighting]> {
  sightings.sort((first, second) => first.packet - second.packet);
  for (const [position, to] of sightings.entries()) {
    const isNear = ({ time, leg }: Sighting): boolean =>
      Math.abs(to.time - time) < (leg.file === to.leg.file ? LONGEST_RELAY_SECONDS : LONGEST_OFFSET_SECONDS);
    const recent = sightings.slice(Math.max(0, position - MOST_SIGHTINGS), position).filter(isNear);
    // On another machine's clock the original may seem to come later, so there only the addresses tell.
    const isEarlierByAddress = ({ leg }: Sighting): boolean =>
      leg.file !== to.leg.file && canFeed(leg, to.leg) && !canFeed(to.leg, leg);
    const later = sightings.slice(position + 1, position + MOST_SIGHTINGS).filter(isNear);
    const from = recent.findLast(({ leg }) => canFeed(leg, to.leg)) ?? later.find(isEarlierByAddress);
    if (from && recent.length < MOST_SIGHTINGS) yield [from, to];
  }
}

/** One host that plays the same sound to two calls does not relay it, and a BTS relays nothing. */
function canFeed(original: RtpTrack, copy: RtpTrack): boolean {
  if (original === copy || original.track.direction === 'downlink' || copy.track.direction === 'uplink') return false;
  const [into, out] = [original.streams[0].flow, copy.streams[0].flow];
  const sharesHost = into.source.address === out.source.address || into.destination.address === out.destination.address;
  return into.destination.address === out.source.address || !sharesHost;
}

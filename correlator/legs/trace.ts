import type { RtpTrack } from '../rtp/rtp-track';
import type { Relay } from './relays';

/** How far a gateway's delay for one frame may stray from its usual. */
const LAG_SPREAD_SECONDS = 0.25;

/** The frames of one packet differ in time by rounding alone, and the first of them must win. */
const SAME_PACKET_SECONDS = 0.0001;

/** An entry of the track that a gateway received. */
export interface Origin {
  readonly relay: Relay;
  readonly index: number;
}

/** For each entry of a track that a gateway sent, the entry that it received, if that is in the capture. */
export function traceOrigins(copy: RtpTrack, relays: readonly Relay[]): (Origin | undefined)[] {
  const origins = new Array<Origin | undefined>(copy.track.length).fill(undefined);
  for (const relay of relays) {
    const { original } = relay;
    let next = 0;
    for (let index = 0; index < copy.track.length; index++) {
      const expected = copy.captureTimeOf(index) - relay.lag;
      while (next < original.track.length && original.captureTimeOf(next) < expected - LAG_SPREAD_SECONDS) next++;
      const source = origins[index] ? -1 : nearestTwin(relay, index, next, expected);
      if (source < 0) continue;
      origins[index] = { relay, index: source };
      next = source + 1;
    }
  }
  return origins;
}

/** SIDs repeat their bits, so time chooses among equal frames. */
function nearestTwin({ original, copy }: Relay, index: number, from: number, expected: number): number {
  const { kinds, fingerprints, length } = original.track;
  let nearest = -1;
  let distance = LAG_SPREAD_SECONDS;
  for (let source = from; source < length; source++) {
    const offset = original.captureTimeOf(source) - expected;
    if (offset > distance) break;
    const isTwin = kinds[source] === copy.track.kinds[index] && fingerprints[source] === copy.track.fingerprints[index];
    if (isTwin && Math.abs(offset) < distance - SAME_PACKET_SECONDS) [nearest, distance] = [source, Math.abs(offset)];
  }
  return nearest;
}

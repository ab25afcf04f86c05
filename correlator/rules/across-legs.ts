// Finds the faults of all channels, and which of them follow from others: on one channel, and from leg to leg.
import type { ChannelContext } from '../channels/context';
import { addTo } from '../grouping';
import type { Relay } from '../legs/relays';
import type { RtpTrack } from '../rtp/rtp-track';
import type { Track } from '../track';
import { checkChannel } from './check-channel';
import { GatewayPassage } from './gateway';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';
import { explain, type Explanations } from './suppress';

export interface ExplainedHits {
  readonly hitsByTrack: ReadonlyMap<Track, readonly Hit[]>;
  readonly explanations: Explanations;
}

export function checkLegs(contexts: readonly ChannelContext[], relays: readonly Relay[]): ExplainedHits {
  const hitsByTrack = new Map<Track, Hit[]>();
  const hitsOn = (track: Track): Hit[] => hitsByTrack.get(track) ?? [];
  for (const hit of contexts.flatMap(checkChannel)) addTo(hitsByTrack, hit.track, hit);

  const [relaysInto, relaysFrom] = [new Map<RtpTrack, Relay[]>(), new Map<RtpTrack, Relay[]>()];
  for (const relay of relays) {
    addTo(relaysInto, relay.copy, relay);
    addTo(relaysFrom, relay.original, relay);
  }
  const passages = new Map<Track, GatewayPassage>();
  // Whatever a gateway does wrong leaves a hit on what it sends, so a track without one needs no closer look.
  for (const leg of contexts.flatMap(({ rtp }) => [...rtp.values()]).filter(({ track }) => hitsByTrack.has(track))) {
    const feeding = relaysInto.get(leg) ?? [];
    let hits = hitsOn(leg.track).map((hit) => withGatewayHabit(hit, feeding));
    if (feeding.length > 0) {
      const passage = new GatewayPassage(leg, feeding);
      passages.set(leg.track, passage);
      hits = passage.revise(hits);
    }
    hitsByTrack.set(leg.track, withSender(hits, leg, feeding.length > 0, feedsDownlink(leg, relaysFrom)));
  }

  const explanations: Explanations = new Map();
  for (const context of contexts) {
    for (const [hit, cause] of explain(context, context.channel.tracks.flatMap(hitsOn))) explanations.set(hit, cause);
  }
  for (const [track, passage] of passages) {
    for (const hit of hitsOn(track).filter((candidate) => !explanations.has(candidate))) {
      const source = passage.sourceOf(hit, hitsOn);
      if (source !== undefined) explanations.set(hit, source);
    }
  }
  return { hitsByTrack, explanations };
}

/** More gateways than this in a row are a loop of chance matches. */
const MOST_HOPS = 8;

function feedsDownlink(leg: RtpTrack, relaysFrom: ReadonlyMap<RtpTrack, Relay[]>, hops = 0): boolean {
  if (leg.track.direction === 'downlink') return true;
  const onward = hops < MOST_HOPS ? (relaysFrom.get(leg) ?? []) : [];
  return onward.some(({ copy }) => feedsDownlink(copy, relaysFrom, hops + 1));
}

/** Beyond A-bis a stream has no direction, but MGCP or the frames that it carries tell who sends it and to whom. */
function withSender(hits: Hit[], { track, recordings }: RtpTrack, isRelayed: boolean, isDownlink: boolean): Hit[] {
  const isBeyondBts = isRelayed || isDownlink || recordings[0].senderRole === 'gateway';
  if (track.direction !== 'unknown' || !isBeyondBts) return hits;
  return hits.map((hit) => ({ ...hit, blame: hit.blame ?? 'mgw', isOnWayDown: isDownlink }));
}

function withGatewayHabit(hit: Hit, feeding: readonly Relay[]): Hit {
  if (hit.rule !== 'rtp-timestamp') return hit;
  const isFromOsmux = feeding.some(({ original }) => original.isOsmux);
  if (isFromOsmux && hit.variant === 'frozen') return { ...hit, knownCause: KNOWN_CAUSES.osmuxTimestamps };
  const time = hit.track.clock.timeOf(hit.period);
  const isAtHandover = feeding.length > 1 && feeding.some(({ original, lag }) => startsAround(original, time - lag));
  return isAtHandover ? { ...hit, knownCause: KNOWN_CAUSES.timestampAtHandover } : hit;
}

/** The gateway switches to a new channel within a second of its first packet. */
function startsAround({ track }: RtpTrack, time: number): boolean {
  return Math.abs(track.startTime - time) < 1;
}

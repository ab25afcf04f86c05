// What a gateway did to the frames between two legs of a call, and what it only passed on.
import { type Origin, traceOrigins } from '../legs/trace';
import type { Relay } from '../legs/relays';
import { isDecoded } from '../kinds';
import type { RtpTrack } from '../rtp/rtp-track';
import { EntryFlag, type Track } from '../track';
import { plural } from '../phrases';
import type { Blame } from '../catalog/rules';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';
import { MARKER_RULES, ORDER_RULES } from './suppression-table';

/** Frames that come back sooner have met nothing but the gateway. Later ones may have crossed a network twice. */
const LOCAL_LAG_SECONDS = 0.01;
/** The legs may name the same fault a period or two apart. */
const NEARBY_PERIODS = 2;

/** The received entries that stand on either side of a place in the sent track. */
interface Bracket {
  readonly from: Origin;
  readonly to: Origin;
  /** The sent entries. */
  readonly first: number;
  readonly last: number;
}

/** One track that a gateway sent, beside the tracks that it received for it. */
export class GatewayPassage {
  private readonly track: Track;
  private readonly origins: (Origin | undefined)[];

  constructor(copy: RtpTrack, relays: readonly Relay[]) {
    this.track = copy.track;
    this.origins = traceOrigins(copy, relays);
  }

  /** The track's hits with the gateway's share of the loss named, and the frames that it kept back without a hole. */
  revise(hits: readonly Hit[]): Hit[] {
    return [...hits.map((hit) => (hit.rule === 'rtp-loss' ? this.blameLoss(hit) : hit)), ...this.withheldFrames()];
  }

  /**
   * The hit on the leg before that is the same fault. Null if that leg has the same frames and no fault, as its tap
   * knows more. Undefined if the fault arose in or after the gateway.
   */
  sourceOf(hit: Hit, hitsOn: (track: Track) => readonly Hit[]): Hit | null | undefined {
    const bracket = this.bracketOf(hit);
    if (!bracket) return undefined;
    const isAboutFrames = ORDER_RULES.includes(hit.rule) || MARKER_RULES.includes(hit.rule);
    const { from, to } = bracket;
    // A handover lies between: the state of the mobile starts anew.
    if (from.relay !== to.relay) return isAboutFrames ? null : undefined;

    const { track } = from.relay.original;
    const [first, last] = [track.periods[from.index] - NEARBY_PERIODS, track.periods[to.index] + NEARBY_PERIODS];
    const nearby = hitsOn(track).filter(({ period, lastPeriod = period }) => period <= last && lastPeriod >= first);
    const twin = nearby.find(({ rule, variant }) => rule === hit.rule && variant === hit.variant);
    if (twin || !isAboutFrames || !this.isUnchanged(bracket, MARKER_RULES.includes(hit.rule))) return twin;
    return nearby.find(({ rule }) => rule === hit.rule) ?? null;
  }

  private bracketOf({ period, since = period - 1, lastPeriod = period }: Hit): Bracket | null {
    const { track, origins } = this;
    const first = Math.max(0, track.indexFrom(Math.min(since, period) + 1) - 1);
    const last = Math.min(track.length - 1, track.indexFrom(lastPeriod));
    const [from, to] = [origins[first], origins[last]];
    return from && to ? { from, to, first, last } : null;
  }

  /** The same frames came in, at the same distances or with the same markers. */
  private isUnchanged({ from, to, first, last }: Bracket, isAboutMarker: boolean): boolean {
    const { track } = this;
    const received = from.relay.original.track;
    if (framesIn(received, from.index, to.index + 1) !== framesIn(track, first, last + 1)) return false;
    if (isAboutMarker) return received.has(to.index, EntryFlag.Marker) === track.has(last, EntryFlag.Marker);
    const distance = received.periods[to.index] - received.periods[from.index];
    return !received.hasExactDistances || distance === track.periods[last] - track.periods[first];
  }

  private blameLoss(hit: Hit): Hit {
    const index = this.track.indexFrom((hit.lastPeriod ?? hit.period) + 1);
    const [from, to] = [this.origins[index - 1], this.origins[index]];
    if (!from || from.relay !== to?.relay) return hit;
    const received = from.relay.original.track;
    if (received.flags.subarray(from.index + 1, to.index + 1).some((flags) => flags & EntryFlag.AfterLoss)) return hit;

    const packets = plural(hit.count ?? 1, 'packet');
    if (framesIn(received, from.index + 1, to.index) > 0) {
      const message = `${packets} went to the gateway and did not come out of it`;
      return { ...hit, blame: blameFor(from.relay), variant: 'gateway', message };
    }
    return {
      ...hit,
      severity: 'info',
      blame: 'mgw',
      variant: 'empty',
      message: `The gateway drops ${packets} with no frame, and leaves a hole in the sequence numbers`,
      heard: 'Nothing: no frame is lost. The receiver counts the holes as packet loss.',
      knownCause: KNOWN_CAUSES.emptyPayloadsDropped,
    };
  }

  private *withheldFrames(): Generator<Hit> {
    const { track, origins } = this;
    for (let index = 1; index < track.length; index++) {
      const [from, to] = [origins[index - 1], origins[index]];
      if (!from || !to || track.has(index, EntryFlag.AfterLoss)) continue;
      const isHandover = from.relay !== to.relay;
      const count = framesIn(to.relay.original.track, isHandover ? 0 : from.index + 1, to.index);
      if (count === 0) continue;
      const hit = { rule: 'frame-not-forwarded', track, count, packet: track.packets[index] } as const;
      const place = { period: track.periods[index - 1] + 1, lastPeriod: track.periods[index] };
      const frames = plural(count, 'frame');
      if (isHandover) {
        const message = `The gateway passes on the new channel only after its first ${frames}`;
        const knownCause = KNOWN_CAUSES.newChannelDropped;
        yield { ...hit, ...place, severity: 'info', blame: 'mgw', variant: 'handover', message, knownCause };
      } else {
        const message = `${frames} went to the gateway and did not come out of it, though no packet was lost after it`;
        yield { ...hit, ...place, severity: 'warning', blame: blameFor(to.relay), variant: 'gateway', message };
      }
    }
  }
}

function framesIn({ kinds }: Track, from: number, end: number): number {
  let frames = 0;
  for (let index = from; index < end; index++) if (isDecoded(kinds[index])) frames++;
  return frames;
}

function blameFor({ leastLag }: Relay): Blame {
  return leastLag < LOCAL_LAG_SECONDS ? 'mgw' : 'sender-or-transport';
}

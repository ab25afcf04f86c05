// Which channels are one call: across a gateway, an assignment and a handover.
import type { ChannelContext } from '../channels/context';
import { addTo } from '../grouping';
import type { StreamRecording } from '../rtp/stream-recording';
import { endpointText } from '../phrases';
import type { MobileConnection } from '../signalling/mobile-connection';
import type { Relay } from './relays';

/** The speech of a handover stops for some tenths of a second, or runs on both channels for as long. */
const HANDOVER_SECONDS = 2;

interface Stay {
  readonly context: ChannelContext;
  readonly start: number;
  readonly end: number;
}

type Link = readonly [ChannelContext, ChannelContext];

/** The channels of each call. It completes the ending of a channel that only its successor shows to be handed over. */
export function joinLegs(contexts: readonly ChannelContext[], relays: readonly Relay[]): ChannelContext[][] {
  if (contexts.length === 1) return [[...contexts]];
  const contextOf = new Map(contexts.flatMap((context) => [...context.rtp.values()].map((leg) => [leg, context])));
  const relayed = relays.map(({ original, copy }): Link => [contextOf.get(original)!, contextOf.get(copy)!]);
  const legsOf = new Map(contexts.map((context) => [context, [context]]));
  const moves = successions(contexts);
  for (const [earlier, later] of moves) if (later.call?.isHandover) earlier.channel.ending ??= 'handover';
  for (const link of [...relayed, ...sharedEndpoints(contexts), ...sharedConnections(contexts), ...moves]) {
    const [first, second] = link.map((context) => legsOf.get(context)!);
    if (first === second) continue;
    first.push(...second);
    for (const leg of second) legsOf.set(leg, first);
  }
  return [...new Set(legsOf.values())];
}

function recordingsOf({ rtp }: ChannelContext): StreamRecording[] {
  return [...rtp.values()].flatMap(({ recordings }) => recordings);
}

/** MGCP connects the legs of a call to one endpoint of the gateway, whether or not that transcodes. */
function sharedEndpoints(contexts: readonly ChannelContext[]): Link[] {
  const users = new Map<string, ChannelContext[]>();
  for (const context of contexts) {
    const keys = recordingsOf(context).flatMap(({ gatewayLegs }) => [gatewayLegs.source, gatewayLegs.destination]);
    for (const key of new Set(keys)) if (key !== null) addTo(users, key, context);
  }
  return [...users.values()].flatMap(linksAmong);
}

/** Layer 3 shows the mobile going from one to the other. */
function sharedConnections(contexts: readonly ChannelContext[]): Link[] {
  const users = new Map<MobileConnection, ChannelContext[]>();
  for (const context of contexts) if (context.stay) addTo(users, context.stay.connection, context);
  return [...users.values()].flatMap(linksAmong);
}

function linksAmong([first, ...others]: readonly ChannelContext[]): Link[] {
  return others.map((other) => [first, other]);
}

/** When a call moves to another channel, the gateway's port stays. */
function successions(contexts: readonly ChannelContext[]): Link[] {
  const staysByPort = new Map<string, Stay[]>();
  for (const context of contexts) {
    const { tracks } = context.channel;
    const start = Math.min(...tracks.map(({ startTime }) => startTime));
    const end = Math.max(...tracks.map(({ endTime }) => endTime));
    for (const port of farPortsOf(context)) addTo(staysByPort, port, { context, start, end });
  }
  return [...staysByPort.values()].flatMap((stays) => {
    stays.sort((first, second) => first.start - second.start);
    return stays.slice(1).flatMap((later, position): Link[] => {
      const earlier = stays[position];
      return takesOver(earlier, later) ? [[earlier.context, later.context]] : [];
    });
  });
}

/** All calls of an Osmux trunk share its port. Without RSL, either end may be the gateway. */
function farPortsOf(context: ChannelContext): Set<string> {
  const streams = recordingsOf(context).filter(({ transport }) => transport === 'rtp');
  if (context.call?.gateway && streams.length > 0) return new Set([endpointText(context.call.gateway)]);
  return new Set(streams.flatMap(({ flow }) => [flow.source, flow.destination].map(endpointText)));
}

/** A port that is handed to a new call at once looks alike, so the stream or the signalling must go on too. */
function takesOver(earlier: Stay, later: Stay): boolean {
  if (Math.abs(later.start - earlier.end) > HANDOVER_SECONDS) return false;
  const ssrcs = new Set(recordingsOf(earlier.context).map(({ ssrc }) => ssrc));
  if (recordingsOf(later.context).some(({ ssrc }) => ssrcs.has(ssrc))) return true;
  // The later mobile asked for a call of its own.
  const connection = later.context.stay?.connection;
  if (typeof connection?.requestTime === 'number' && connection !== earlier.context.stay?.connection) return false;
  const [old, next] = [earlier.context.call, later.context.call];
  // Where the capture began in mid-call, nothing ties the earlier stream to its lchan.
  if (old === null) return next?.isHandover === true;
  return next !== null && next.firstPacket < old.endPacket;
}

// Which calls need a packet. A tag of 0 or more is the id of a flow that may carry speech.
import type { JudgedCall } from '../../correlator/model';
import type { PacketFacts } from '../../dissectors/dissector';
import { GsmtapChannel, GsmtapType } from '../../dissectors/protocols/gsmtap/header';
import { Protocol } from '../../dissectors/protocol';

export const enum PacketTag {
  Signalling = -1,
  /** No packet: the capturing host dropped as many as `originalLength` says. */
  Drops = -2,
  AnyTimeslot = -3,
  /** Less the timeslot. */
  Timeslot = -4,
}

/** Its synchronisation bursts show that a carrier is the beacon, where dummy bursts are no fault. */
const BEACON_TIMESLOT = 0;
const FIRST_BATCHING_TRXD = 2;

/** Null for a packet that no call needs. */
export function tagOf({ protocol, flow, hasHeader, irregular, trxd, gsmtap }: PacketFacts): number | null {
  switch (protocol) {
    case Protocol.Trxd:
      return hasHeader && trxd.version < FIRST_BATCHING_TRXD ? timeslotTag(trxd.timeslot) : PacketTag.AnyTimeslot;
    case Protocol.Gsmtap:
      return hasHeader && holdsTraffic(gsmtap) ? timeslotTag(gsmtap.timeslot) : PacketTag.Signalling;
    case Protocol.Rtp:
    case Protocol.Osmux:
      return flow?.id ?? null;
    case Protocol.Udp:
      // An irregular one may be the first of a transceiver on unusual ports.
      return irregular ? PacketTag.AnyTimeslot : (flow?.id ?? null);
    case Protocol.Ipv4:
    case Protocol.Ipv6:
      // Only the last fragment tells what they all hold.
      return irregular ? PacketTag.Signalling : null;
    case Protocol.Tcp:
    case Protocol.Ipa:
    case Protocol.Rsl:
    case Protocol.Oml:
    case Protocol.Trxc:
    case Protocol.Sip:
    case Protocol.Mgcp:
    case Protocol.Rtcp:
      return PacketTag.Signalling;
    default:
      return null;
  }
}

/** The tags of the packets that may hold the call's frames. */
export function speechTagsOf({ streams, channels }: JudgedCall): Set<number> {
  const flows = streams.flatMap(({ flow, copies }) => [flow, ...copies]);
  const onAir = channels.filter(({ tracks }) => tracks.some(({ tap }) => tap !== 'rtp'));
  const radio = onAir.flatMap(({ timeslot }) => [
    PacketTag.AnyTimeslot,
    timeslotTag(BEACON_TIMESLOT),
    timeslotTag(timeslot ?? BEACON_TIMESLOT),
  ]);
  return new Set([...flows.map(({ id }) => id), ...radio]);
}

function timeslotTag(timeslot: number): number {
  return PacketTag.Timeslot - timeslot;
}

function holdsTraffic({ type, subType }: PacketFacts['gsmtap']): boolean {
  return type === GsmtapType.Burst || subType === GsmtapChannel.VoiceFull || subType === GsmtapChannel.VoiceHalf;
}

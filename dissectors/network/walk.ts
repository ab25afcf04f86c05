import { mix } from '../bytes';
import { LIMITS } from '../limits';
import { Protocol } from '../protocol';
import type { Cursor } from './cursor';
import { readExtensionHeaders, readIcmp, readIpv4, readIpv6 } from './ip';
import {
  EthernetAt,
  ipByVersion,
  protocolOfLinkType,
  readLoopback,
  readMpls,
  readPppoe,
  readTypedHeader,
  Sll2At,
  SllAt,
  VlanAt,
} from './link';
import { readTcp, readUdp } from './transport';
import { readErspan, readGre, readGtp, readTzsp, readVxlan } from './tunnels';

export const TOO_DEEP = `More than ${LIMITS.layers} headers are nested`;

export interface Defragmenter {
  /** Takes the fragment at the cursor, and gives the datagram's payload if it is whole now. */
  add(cursor: Cursor): Uint8Array | null;
}

export interface LayerObserver {
  /** The header at `start` has been read: the cursor stands after it, or has its fault. */
  layer(protocol: Protocol, start: number, cursor: Cursor): void;
}

function readLayer(protocol: Protocol, cursor: Cursor): Protocol {
  switch (protocol) {
    case Protocol.Ethernet:
      return readTypedHeader(cursor, EthernetAt.Type, EthernetAt.End);
    case Protocol.Ipv4:
      return readIpv4(cursor);
    case Protocol.Udp:
      return readUdp(cursor);
    default:
      return readRarerLayer(protocol, cursor);
  }
}

/** Kept apart so that the compiler inlines the common headers. */
function readRarerLayer(protocol: Protocol, cursor: Cursor): Protocol {
  switch (protocol) {
    case Protocol.Sll:
      return readTypedHeader(cursor, SllAt.Type, SllAt.End);
    case Protocol.Sll2:
      return readTypedHeader(cursor, Sll2At.Type, Sll2At.End);
    case Protocol.Vlan:
      return readTypedHeader(cursor, VlanAt.Type, VlanAt.End);
    case Protocol.Loopback:
      return readLoopback(cursor);
    case Protocol.RawIp:
      return ipByVersion(cursor);
    case Protocol.Mpls:
      return readMpls(cursor);
    case Protocol.Pppoe:
      return readPppoe(cursor);
    case Protocol.Ipv6:
      return readIpv6(cursor);
    case Protocol.Icmp:
    case Protocol.Icmpv6:
      return readIcmp(cursor, protocol === Protocol.Icmpv6);
    case Protocol.Gre:
      return readGre(cursor);
    case Protocol.Erspan:
      return readErspan(cursor);
    case Protocol.Vxlan:
      return readVxlan(cursor);
    case Protocol.Tzsp:
      return readTzsp(cursor);
    case Protocol.Gtp:
      return readGtp(cursor);
    case Protocol.Tcp:
      return readTcp(cursor);
    default:
      return Protocol.None;
  }
}

function continueInDatagram(cursor: Cursor, defragmenter: Defragmenter): Protocol {
  const payload = cursor.quoted || cursor.missing > 0 ? null : defragmenter.add(cursor);
  if (payload === null) return Protocol.None;
  cursor.isFragment = false;
  cursor.bytes = payload;
  cursor.offset = 0;
  cursor.end = payload.length;
  return readExtensionHeaders(cursor);
}

/**
 * Steps through links and tunnels to the innermost payload, and returns the last protocol on the way.
 * The streaming pass and the field tree both take this walk, so they cannot disagree.
 */
export function walkLayers(
  cursor: Cursor,
  linkType: number,
  defragmenter: Defragmenter,
  observer: LayerObserver | null,
): Protocol {
  let protocol = protocolOfLinkType(linkType);
  if (protocol === Protocol.None || protocol === Protocol.Gsmtap) return protocol;
  for (let depth = 0; depth < LIMITS.layers; depth++) {
    const start = cursor.offset;
    cursor.stack = mix(cursor.stack, protocol);
    let next = readLayer(protocol, cursor);
    observer?.layer(protocol, start, cursor);
    if (cursor.isFragment) next = continueInDatagram(cursor, defragmenter);
    if (next === Protocol.None) return protocol;
    protocol = next;
  }
  cursor.fail(TOO_DEEP);
  return protocol;
}

// The way through a packet's links and tunnels.
import { mix } from './bytes';
import { KNOWN_PROTOCOLS } from './known-protocols';
import { LIMITS } from './limits';
import type { Cursor } from './network/cursor';
import type { Defragmenter } from './network/fragments';
import { Protocol } from './protocol';
import { readEthernet } from './protocols/ethernet/protocol';
import { readExtensionHeaders, readIpv4, readIpv6 } from './protocols/ip/protocol';
import { readSll, readSll2 } from './protocols/sll/protocol';
import { readUdp } from './protocols/udp/protocol';
import { readVlan } from './protocols/vlan/protocol';

export const TOO_DEEP = `More than ${LIMITS.layers} headers are nested`;

export interface LayerObserver {
  /** The header at `start` has been read: the cursor stands after it, or has its fault. */
  layer(protocol: Protocol, start: number, cursor: Cursor): void;
}

const { headerReaders } = KNOWN_PROTOCOLS;

/** Nearly every packet has only these headers, and the compiler inlines only calls that name their function. */
function readLayer(protocol: Protocol, cursor: Cursor): Protocol {
  switch (protocol) {
    case Protocol.Ethernet:
      return readEthernet(cursor);
    case Protocol.Sll:
      return readSll(cursor);
    case Protocol.Sll2:
      return readSll2(cursor);
    case Protocol.Vlan:
      return readVlan(cursor);
    case Protocol.Ipv4:
      return readIpv4(cursor);
    case Protocol.Ipv6:
      return readIpv6(cursor);
    case Protocol.Udp:
      return readUdp(cursor);
    default:
      return headerReaders[protocol]?.(cursor) ?? Protocol.None;
  }
}

function continueInDatagram(cursor: Cursor, defragmenter: Defragmenter): Protocol {
  const payload = cursor.quoted || cursor.missing > 0 ? null : defragmenter.add(cursor);
  if (payload === null) return Protocol.None;
  cursor.isFragment = false;
  cursor.show(payload);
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
  let protocol = KNOWN_PROTOCOLS.ofLinkType(linkType);
  if (!KNOWN_PROTOCOLS.isHeader(protocol)) return protocol;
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

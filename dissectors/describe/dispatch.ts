// Finds the tree of each protocol that a packet holds.
import { KNOWN_PROTOCOLS } from '../known-protocols';
import { HEADER_CUT } from '../network/cursor';
import type { Protocol } from '../protocol';
import type { MessageDescriber, PayloadDescriber, ProtocolTree, Visit } from '../tree/visit';
import { ALL_TREES } from './all-trees';

const BY_PROTOCOL: (ProtocolTree | undefined)[] = [];
const BY_CODEC = new Map<string, PayloadDescriber>();
for (const each of ALL_TREES) {
  const { protocol, rtpPayload } = each;
  BY_PROTOCOL[KNOWN_PROTOCOLS.idOf(protocol)] = each;
  rtpPayload?.codecs.forEach((codec) => BY_CODEC.set(codec, rtpPayload.describe));
}

export function messageDescriberOf(protocol: Protocol): MessageDescriber | undefined {
  return BY_PROTOCOL[protocol]?.describe;
}

export function payloadDescriberOf(codec: string): PayloadDescriber | undefined {
  return BY_CODEC.get(codec);
}

/** The walk ends at these without reading them, so they take the rest of the packet. */
export function takesTheRest(protocol: Protocol): boolean {
  return KNOWN_PROTOCOLS.isHeader(protocol) && KNOWN_PROTOCOLS.headerReaders[protocol] === undefined;
}

/** Describes a header that the walk through links and tunnels has just passed. */
export function describeLayer(visit: Visit, protocol: Protocol, start: number): void {
  const { tree, cursor } = visit;
  const known = BY_PROTOCOL[protocol];
  if (!known?.header || !tree.wants(known.fields)) return;
  const { node, describe, holdsEtherType } = known.header;
  const { fault } = cursor;
  const end = fault !== null || takesTheRest(protocol) ? cursor.end : cursor.offset;
  tree.open(typeof node === 'function' ? node(tree.bytes, start) : node, start, end);
  tree.layerColumns(known.protocol.label, () => '');
  describe?.(tree, start, end, cursor, visit);
  if (fault === HEADER_CUT) tree.endsEarly(fault);
  else if (fault !== null) tree.malformed(fault, start, end);
  tree.close();
  if (holdsEtherType) tree.protocols.push('ethertype');
}

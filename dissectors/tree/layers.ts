// Describes each header that the walk through links and tunnels passes.
import { type Cursor, HEADER_CUT } from '../network/cursor';
import { Protocol, PROTOCOL_LABELS } from '../protocol';
import type { HeaderDescriber } from './context';
import type { Field, FieldSet } from './field';
import { describeIcmp, describeIpv4, describeIpv6, IP_FIELDS } from './ip';
import * as link from './link';
import { describeTcp, describeUdp, TCP_FIELDS, UDP_FIELDS, UNREAD_PROTOCOLS } from './transport';
import { describeErspan, describeGre, describeGtp, describeTzsp, describeVxlan, TUNNEL_FIELDS } from './tunnels';
import type { TreeWriter } from './writer';

interface Layer {
  readonly fields: FieldSet;
  readonly node: Field;
  readonly describe?: HeaderDescriber;
}

const { LINK_FIELDS } = link;

function layer<Fields extends FieldSet>(fields: Fields, node: keyof Fields, describe?: HeaderDescriber): Layer {
  return { fields, node: fields[node], describe };
}

const LAYERS: Partial<Record<Protocol, Layer>> = {
  [Protocol.Ethernet]: layer(LINK_FIELDS, 'ethernet', link.describeEthernet),
  [Protocol.Sll]: layer(LINK_FIELDS, 'sll', link.describeSll),
  [Protocol.Sll2]: layer(LINK_FIELDS, 'sll', link.describeSll2),
  [Protocol.Loopback]: layer(LINK_FIELDS, 'loopback', link.describeLoopback),
  [Protocol.RawIp]: layer(LINK_FIELDS, 'raw'),
  [Protocol.Vlan]: layer(LINK_FIELDS, 'vlan', link.describeVlan),
  [Protocol.Mpls]: layer(LINK_FIELDS, 'mpls', link.describeMpls),
  [Protocol.Pppoe]: layer(LINK_FIELDS, 'pppoe', link.describePppoe),
  [Protocol.Arp]: layer(LINK_FIELDS, 'arp', link.describeArp),
  [Protocol.Ipv4]: layer(IP_FIELDS, 'ip', describeIpv4),
  [Protocol.Ipv6]: layer(IP_FIELDS, 'ipv6', describeIpv6),
  [Protocol.Icmp]: layer(IP_FIELDS, 'icmp', (tree, start) => describeIcmp(tree, start, false)),
  [Protocol.Icmpv6]: layer(IP_FIELDS, 'icmpv6', (tree, start) => describeIcmp(tree, start, true)),
  [Protocol.Gre]: layer(TUNNEL_FIELDS, 'gre', describeGre),
  [Protocol.Erspan]: layer(TUNNEL_FIELDS, 'erspan', describeErspan),
  [Protocol.Vxlan]: layer(TUNNEL_FIELDS, 'vxlan', describeVxlan),
  [Protocol.Tzsp]: layer(TUNNEL_FIELDS, 'tzsp', describeTzsp),
  [Protocol.Gtp]: layer(TUNNEL_FIELDS, 'gtp', describeGtp),
  [Protocol.Esp]: layer(UNREAD_PROTOCOLS, 'esp'),
  [Protocol.Sctp]: layer(UNREAD_PROTOCOLS, 'sctp'),
  [Protocol.Udp]: layer(UDP_FIELDS, 'udp', describeUdp),
  [Protocol.Tcp]: layer(TCP_FIELDS, 'tcp', describeTcp),
};

/** The walk ends at these without reading them, so they take the rest of the packet. */
export function takesTheRest(protocol: Protocol): boolean {
  return protocol === Protocol.Arp || protocol === Protocol.Esp || protocol === Protocol.Sctp;
}

/** Wireshark lists a pseudo-protocol after each header that holds an EtherType. */
const TYPED: readonly Protocol[] = [Protocol.Ethernet, Protocol.Sll, Protocol.Sll2, Protocol.Vlan];

export function describeLayer(tree: TreeWriter, protocol: Protocol, start: number, cursor: Cursor): void {
  const known = LAYERS[protocol];
  if (!known || !tree.wants(known.fields)) return;
  const { fault } = cursor;
  const end = fault !== null || takesTheRest(protocol) ? cursor.end : cursor.offset;
  const isServiceVlan = protocol === Protocol.Vlan && link.isServiceVlan(tree.bytes, start);
  tree.open(isServiceVlan ? LINK_FIELDS.serviceVlan : known.node, start, end);
  tree.layerColumns(PROTOCOL_LABELS[protocol], () => '');
  known.describe?.(tree, start, end, cursor);
  if (fault === HEADER_CUT) tree.endsEarly(fault);
  else if (fault !== null) tree.malformed(fault, start, end);
  tree.close();
  if (TYPED.includes(protocol)) tree.protocols.push('ethertype');
}

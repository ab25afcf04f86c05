import {
  ERSPAN_FRAME_TYPE,
  ErspanAt,
  GRE_BASE_HEADER,
  GreMask,
  GreType,
  GtpAt,
  GtpMask,
  TzspAt,
  VxlanAt,
} from '../network/tunnels';
import { hex } from '../words';
import type { HeaderDescriber } from './context';
import { nameOf } from './display';
import { bits, flag, type Layout, protocol, uint } from './field';
import { ETHER_TYPE_NAMES } from './link';

export const TUNNEL_FIELDS = {
  gre: protocol('gre', 'GRE'),
  greFlags: uint('gre.flags_and_version', 'Flags and version', 2, { hex: true }),
  greType: uint('gre.proto', 'Protocol type', 2, {
    hex: true,
    valueNames: { ...ETHER_TYPE_NAMES, [GreType.Erspan2]: 'ERSPAN', [GreType.Erspan3]: 'ERSPAN III' },
  }),
  greChecksum: uint('gre.checksum', 'Checksum', 2, { hex: true }),
  greKey: uint('gre.key', 'Key', 4, { hex: true }),
  greSequence: uint('gre.sequence_number', 'Sequence number', 4),

  erspan: protocol('erspan', 'ERSPAN', 'A mirrored frame.'),
  erspanVersion: bits('erspan.version', 'Version', 0xf000, { valueNames: { 1: 'type II', 2: 'type III' } }),
  erspanVlan: bits('erspan.vlan', 'VLAN', 0x0fff),
  erspanTruncated: bits('erspan.truncated', 'Truncated', 0x0400),
  erspanSession: bits('erspan.spanid', 'Session', 0x03ff),
  erspanIndex: bits('erspan.index', 'Port index', 0x000fffff),
  erspanTimestamp: uint('erspan.timestamp', 'Timestamp', 4),
  erspanFrameType: bits('erspan.ft', 'Frame type', ERSPAN_FRAME_TYPE, { valueNames: { 0: 'Ethernet', 2: 'IP' } }),

  vxlan: protocol('vxlan', 'VXLAN'),
  vxlanFlags: uint('vxlan.flags', 'Flags', 2, { hex: true }),
  vxlanNetwork: uint('vxlan.vni', 'Network identifier', 3),

  tzsp: protocol('tzsp', 'TZSP', 'A frame that a router sniffed and sent on.'),
  tzspVersion: uint('tzsp.version', 'Version', 1),
  tzspType: uint('tzsp.type', 'Type', 1, { valueNames: { 0: 'received', 1: 'to transmit', 4: 'keep-alive' } }),
  tzspEncapsulation: uint('tzsp.encap', 'Encapsulation', 2, { valueNames: { 1: 'Ethernet', 18: 'IEEE 802.11' } }),

  gtp: protocol('gtp', 'GTP-U'),
  gtpFlags: uint('gtp.flags', 'Flags', 1, { hex: true }),
  gtpHasExtension: flag('gtp.flags.e', 'Extension header follows', GtpMask.HasExtension),
  gtpHasSequence: flag('gtp.flags.s', 'Has a sequence number', GtpMask.HasSequence),
  gtpMessage: uint('gtp.message', 'Message type', 1, {
    hex: true,
    valueNames: { 1: 'Echo request', 2: 'Echo response', 26: 'Error indication', 254: 'End marker', 255: 'User data' },
  }),
  gtpLength: uint('gtp.length', 'Length', 2, { unit: 'bytes' }),
  gtpTunnel: uint('gtp.teid', 'Tunnel endpoint', 4, { hex: true }),
  gtpSequence: uint('gtp.seq_number', 'Sequence number', 2),
};

const F = TUNNEL_FIELDS;

const GRE_OPTIONS = [
  [GreMask.Checksum | GreMask.Routing, F.greChecksum],
  [GreMask.Key, F.greKey],
  [GreMask.Sequence, F.greSequence],
] as const;

export const describeGre: HeaderDescriber = (tree, start) => {
  const flags = tree.read(F.greFlags, start);
  const type = tree.read(F.greType, start + 2);
  tree.layerColumns('GRE', () => nameOf(F.greType, type));
  const present = GRE_OPTIONS.filter(([mask]) => flags & mask);
  present.forEach(([, field], index) => tree.read(field, start + GRE_BASE_HEADER + 4 * index));
};

const ERSPAN_LAYOUT: Layout = [
  [F.erspanVersion, ErspanAt.VersionAndVlan],
  [F.erspanVlan, ErspanAt.VersionAndVlan],
  [F.erspanTruncated, ErspanAt.Session],
  [F.erspanSession, ErspanAt.Session],
];

export const describeErspan: HeaderDescriber = (tree, start, end, cursor) => {
  if (start === end) return tree.caption(() => 'type I');
  tree.layout(ERSPAN_LAYOUT, start);
  const isType3 = cursor.greType === GreType.Erspan3;
  tree.read(isType3 ? F.erspanTimestamp : F.erspanIndex, start + ErspanAt.Index);
  if (isType3) tree.read(F.erspanFrameType, start + ErspanAt.Type3Flags);
};

export const describeVxlan: HeaderDescriber = (tree, start) => {
  tree.read(F.vxlanFlags, start + VxlanAt.Flags);
  const network = tree.read(F.vxlanNetwork, start + VxlanAt.Network);
  tree.caption(() => `network ${network}`);
};

export const describeTzsp: HeaderDescriber = (tree, start, end) => {
  tree.read(F.tzspVersion, start + TzspAt.Version);
  const type = tree.read(F.tzspType, start + TzspAt.Type);
  tree.read(F.tzspEncapsulation, start + TzspAt.Encapsulation);
  tree.range('Tags', start + TzspAt.Tags, end);
  tree.layerColumns('TZSP', () => nameOf(F.tzspType, type));
};

export const describeGtp: HeaderDescriber = (tree, start, end) => {
  tree.read(F.gtpFlags, start + GtpAt.Flags);
  tree.read(F.gtpHasExtension, start + GtpAt.Flags);
  const hasSequence = tree.read(F.gtpHasSequence, start + GtpAt.Flags);
  const message = tree.read(F.gtpMessage, start + GtpAt.Message);
  tree.read(F.gtpLength, start + GtpAt.Length);
  const tunnel = tree.read(F.gtpTunnel, start + GtpAt.TunnelId);
  if (hasSequence) tree.read(F.gtpSequence, start + GtpAt.Sequence);
  tree.range('Extension headers', start + GtpAt.Extensions, end);
  tree.caption(() => `tunnel ${hex(tunnel, 8)}`);
  tree.layerColumns('GTP', () => nameOf(F.gtpMessage, message));
};

import { TcpAt, TcpFlag, UdpAt } from '../network/transport';
import { plural } from '../words';
import type { HeaderDescriber } from './context';
import { bits, flag, group, type Layout, octets, protocol, uint } from './field';

const anyUdpPort = uint('udp.port', 'Source or destination port', 2);
const anyTcpPort = uint('tcp.port', 'Source or destination port', 2);

export const UDP_FIELDS = {
  udp: protocol('udp', 'User Datagram Protocol'),
  anyPort: anyUdpPort,
  source: uint('udp.srcport', 'Source port', 2, { alias: anyUdpPort }),
  destination: uint('udp.dstport', 'Destination port', 2, { alias: anyUdpPort }),
  length: uint('udp.length', 'Length', 2, { unit: 'bytes', help: 'With the 8 bytes of the header.' }),
  checksum: uint('udp.checksum', 'Checksum', 2, { hex: true }),
  payload: octets('udp.payload', 'Payload', { opaque: true }),
};

export const TCP_FIELDS = {
  tcp: protocol('tcp', 'Transmission Control Protocol'),
  anyPort: anyTcpPort,
  source: uint('tcp.srcport', 'Source port', 2, { alias: anyTcpPort }),
  destination: uint('tcp.dstport', 'Destination port', 2, { alias: anyTcpPort }),
  length: uint('tcp.len', 'Segment length', 0, { unit: 'bytes' }),
  sequence: uint('tcp.seq_raw', 'Sequence number', 4),
  acknowledgement: uint('tcp.ack_raw', 'Acknowledgement number', 4),
  headerLength: uint('tcp.hdr_len', 'Header length', 0, { unit: 'bytes' }),
  flags: bits('tcp.flags', 'Flags', 0x0fff, { hex: true }),
  urgent: flag('tcp.flags.urg', 'URG', TcpFlag.Urgent),
  ack: flag('tcp.flags.ack', 'ACK', TcpFlag.Ack),
  push: flag('tcp.flags.push', 'PSH', TcpFlag.Push),
  reset: flag('tcp.flags.reset', 'RST', TcpFlag.Reset),
  syn: flag('tcp.flags.syn', 'SYN', TcpFlag.Syn),
  fin: flag('tcp.flags.fin', 'FIN', TcpFlag.Fin),
  window: uint('tcp.window_size_value', 'Window', 2),
  checksum: uint('tcp.checksum', 'Checksum', 2, { hex: true }),
  urgentPointer: uint('tcp.urgent_pointer', 'Urgent pointer', 2),
  options: octets('tcp.options', 'Options'),
  payload: octets('tcp.payload', 'Payload', { opaque: true }),
  repeat: group('tcp.repeat', 'Bytes seen before', 'A retransmission or a second copy, in an IPA or SIP stream.'),
};

/** Protocols that are named and not read. */
export const UNREAD_PROTOCOLS = {
  dns: protocol('dns', 'DNS'),
  esp: protocol('esp', 'Encapsulating Security Payload'),
  sctp: protocol('sctp', 'SCTP'),
};

export const describeUdp: HeaderDescriber = (tree, start, _end, cursor) => {
  const source = tree.read(UDP_FIELDS.source, start + UdpAt.SourcePort);
  const destination = tree.read(UDP_FIELDS.destination, start + UdpAt.DestinationPort);
  const length = tree.read(UDP_FIELDS.length, start + UdpAt.Length);
  tree.read(UDP_FIELDS.checksum, start + UdpAt.Checksum);
  tree.caption(() => `${source} → ${destination}`);
  tree.layerColumns('UDP', () => `${source} → ${destination}, ${plural(Math.max(0, length - UdpAt.End), 'byte')}`);
  if (cursor.fault === null) tree.payload(UDP_FIELDS.payload, cursor.offset, cursor.end);
};

const F = TCP_FIELDS;
const FLAG_FIELDS = [F.syn, F.fin, F.reset, F.push, F.ack, F.urgent];

const TCP_TAIL: Layout = [
  [F.window, TcpAt.Window],
  [F.checksum, TcpAt.Checksum],
  [F.urgentPointer, TcpAt.Urgent],
];

export const describeTcp: HeaderDescriber = (tree, start, end, cursor) => {
  const isSound = cursor.fault === null;
  const length = isSound ? cursor.end + cursor.missing - end : 0;
  const wordsAt = start + TcpAt.HeaderWords;
  const source = tree.read(F.source, start + UdpAt.SourcePort);
  const destination = tree.read(F.destination, start + UdpAt.DestinationPort);
  if (isSound) tree.derived(F.length, length);
  tree.read(F.sequence, start + TcpAt.Sequence);
  tree.read(F.acknowledgement, start + TcpAt.Acknowledgement);
  tree.value(F.headerLength, 4 * (tree.bytes[wordsAt] >> 4), wordsAt, wordsAt + 1);
  tree.read(F.flags, wordsAt);
  const flags = FLAG_FIELDS.filter((field) => tree.read(field, start + TcpAt.Flags));
  tree.layout(TCP_TAIL, start);
  const info = (): string =>
    `${source} → ${destination} [${flags.map(({ label }) => label).join(', ')}], ${plural(length, 'byte')}`;
  tree.caption(info);
  tree.layerColumns('TCP', info);
  if (!isSound) return;
  tree.range(F.options, start + TcpAt.Options, end);
  tree.payload(F.payload, end, cursor.end);
};

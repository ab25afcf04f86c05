import { plural } from '../../number-text';
import { Protocol } from '../../protocol';
import { bits, flag, group, type Layout, octets, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree, Visit } from '../../tree/visit';
import { UdpAt } from '../udp/protocol';
import { TCP, TcpAt, TcpFlag } from './protocol';
import { TcpReader } from './reader';

const anyTcpPort = uint('tcp.port', 'Source or destination port', 2);

export const TCP_FIELDS = {
  tcp: protocol('tcp', 'Transmission Control Protocol'),
  anyPort: anyTcpPort,
  source: uint('tcp.srcport', 'Source port', 2, { alias: anyTcpPort }),
  destination: uint('tcp.dstport', 'Destination port', 2, { alias: anyTcpPort }),
  stream: uint('tcp.stream', 'Stream index', 0, { help: 'Both directions of one connection, counted from 0.' }),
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

const F = TCP_FIELDS;
const FLAG_FIELDS = [F.syn, F.fin, F.reset, F.push, F.ack, F.urgent];

const TCP_TAIL: Layout = [
  [F.window, TcpAt.Window],
  [F.checksum, TcpAt.Checksum],
  [F.urgentPointer, TcpAt.Urgent],
];

const describeTcp: HeaderDescriber = (tree, start, end, cursor, { context, packet }) => {
  const isSound = cursor.fault === null;
  const length = isSound ? cursor.end + cursor.missing - end : 0;
  const wordsAt = start + TcpAt.HeaderWords;
  const source = tree.read(F.source, start + UdpAt.SourcePort);
  const destination = tree.read(F.destination, start + UdpAt.DestinationPort);
  const stream = isSound ? context.conversations.numberAt(cursor, Protocol.Tcp, packet.number) : null;
  if (stream !== null) tree.derived(F.stream, stream);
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

/** As the streaming pass came to read it. */
function describeSegment(visit: Visit, start: number, end: number): void {
  const { tree, cursor, packet, context } = visit;
  const flow = context.state.flows.find(cursor, Protocol.Tcp);
  const carried = flow && context.state.readerOf(TcpReader).carriedBy(flow);
  if (start === end || !carried) return;

  const reading = context.state.reassemblies.segmentOf(packet.number);
  if (reading?.isRepeat) {
    tree.derived(TCP_FIELDS.repeat, '', start, end);
    return tree.appendInfo(() => ', seen before');
  }
  if (reading?.completed) {
    const leave = tree.enter('Reassembled TCP', reading.completed);
    visit.describe(carried.id, 0, reading.completed.bytes.length, flow);
    leave();
  }
  const wholeEnd = reading ? start + reading.wholeEnd : end;
  let at = start + (reading?.wholeStart ?? 0);
  while (at < wholeEnd) {
    const length = carried.reader.framing.lengthAt(cursor.bytes, at, wholeEnd);
    if (length <= 0 || at + length > wholeEnd) break;
    visit.describe(carried.id, at, at + length, flow);
    at += length;
  }
  const isFragment = at < end || (at === start + (reading?.wholeStart ?? 0) && !reading?.completed);
  if (!isFragment) return;
  tree.range('Part of a message', at < end ? at : start, end);
  tree.appendInfo(() => ', part of a message');
}

export const TREES: readonly ProtocolTree[] = [
  { protocol: TCP, fields: F, header: { node: F.tcp, describe: describeTcp }, describe: describeSegment },
];

import { plural } from '../../number-text';
import { Protocol } from '../../protocol';
import { octets, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, MessageDescriber, ProtocolTree } from '../../tree/visit';
import { DatagramClassifier } from './datagrams';
import { UDP, UdpAt } from './protocol';

const anyUdpPort = uint('udp.port', 'Source or destination port', 2);

export const UDP_FIELDS = {
  udp: protocol('udp', 'User Datagram Protocol'),
  anyPort: anyUdpPort,
  source: uint('udp.srcport', 'Source port', 2, { alias: anyUdpPort }),
  destination: uint('udp.dstport', 'Destination port', 2, { alias: anyUdpPort }),
  length: uint('udp.length', 'Length', 2, { unit: 'bytes', help: 'With the 8 bytes of the header.' }),
  checksum: uint('udp.checksum', 'Checksum', 2, { hex: true }),
  stream: uint('udp.stream', 'Stream index', 0, { help: 'Both directions between two ports, counted from 0.' }),
  payload: octets('udp.payload', 'Payload', { opaque: true }),
};

const describeUdp: HeaderDescriber = (tree, start, _end, cursor, { context, packet }) => {
  const source = tree.read(UDP_FIELDS.source, start + UdpAt.SourcePort);
  const destination = tree.read(UDP_FIELDS.destination, start + UdpAt.DestinationPort);
  const length = tree.read(UDP_FIELDS.length, start + UdpAt.Length);
  tree.read(UDP_FIELDS.checksum, start + UdpAt.Checksum);
  tree.caption(() => `${source} → ${destination}`);
  tree.layerColumns('UDP', () => `${source} → ${destination}, ${plural(Math.max(0, length - UdpAt.End), 'byte')}`);
  if (cursor.fault !== null) return;
  const stream = context.conversations.numberAt(cursor, Protocol.Udp, packet.number);
  if (stream !== null) tree.derived(UDP_FIELDS.stream, stream);
  tree.payload(UDP_FIELDS.payload, cursor.offset, cursor.end);
};

/** As the streaming pass came to read it. */
const describeDatagram: MessageDescriber = (visit, start, end) => {
  const { cursor, context } = visit;
  const flow = context.state.flows.find(cursor, Protocol.Udp);
  if (flow === null) return visit.tree.data(start, end);
  const carried = context.state.readerOf(DatagramClassifier).classify(cursor);
  if (carried === Protocol.Udp || !visit.describe(carried, start, end, flow)) visit.tree.data(start, end);
};

export const TREES: readonly ProtocolTree[] = [
  {
    protocol: UDP,
    fields: UDP_FIELDS,
    header: { node: UDP_FIELDS.udp, describe: describeUdp },
    describe: describeDatagram,
  },
];

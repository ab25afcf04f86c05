import { type Cursor, HEADER_CUT } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { IpNumber } from '../ip/protocol';

export const enum UdpAt {
  SourcePort = 0,
  DestinationPort = 2,
  Length = 4,
  Checksum = 6,
  End = 8,
}

const MULTICAST_DNS_PORT = 5353;
const LOCAL_NAME_PORT = 5355;
const NETBIOS_NAME_PORT = 137;

/** UDP and TCP have their ports in the same place. */
export function readPorts(cursor: Cursor): void {
  const { offset } = cursor;
  const ports = cursor.view.getInt32(offset + UdpAt.SourcePort);
  cursor.transportAt = offset;
  cursor.sourcePort = ports >>> 16;
  cursor.destinationPort = ports & 0xffff;
}

export function readUdp(cursor: Cursor): Protocol {
  const { offset, end } = cursor;
  if (offset + UdpAt.End > end) return cursor.fail(HEADER_CUT);
  readPorts(cursor);
  const length = cursor.view.getUint16(offset + UdpAt.Length);
  if (length < UdpAt.End) return cursor.fail('The length is less than the header');
  if (offset + length > end + cursor.missing) return cursor.fail('The length exceeds the IP payload');
  cursor.endAt(offset + length);
  cursor.offset = offset + UdpAt.End;
  return cursor.next.tunnelAt(cursor);
}

/** These start with a random number, which looks like RTP one time in four. They stay plain UDP. */
function isNameService(cursor: Cursor): boolean {
  const { sourcePort, destinationPort } = cursor;
  const isMulticast = sourcePort === MULTICAST_DNS_PORT && destinationPort === MULTICAST_DNS_PORT;
  return isMulticast || destinationPort === LOCAL_NAME_PORT || cursor.usesPort(NETBIOS_NAME_PORT);
}

export const UDP: ProtocolDefinition = {
  label: 'UDP',
  id: Protocol.Udp,
  header: { ipNumbers: [IpNumber.Udp], read: readUdp },
  udp: { ports: [MULTICAST_DNS_PORT, LOCAL_NAME_PORT, NETBIOS_NAME_PORT], open: () => ({ recognise: isNameService }) },
};

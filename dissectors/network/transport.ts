import { u16 } from '../bytes';
import { Protocol } from '../protocol';
import type { Cursor } from './cursor';
import { tunnelInDatagram } from './tunnels';

export const enum UdpAt {
  SourcePort = 0,
  DestinationPort = 2,
  Length = 4,
  Checksum = 6,
  End = 8,
}

export const enum TcpAt {
  Sequence = 4,
  Acknowledgement = 8,
  HeaderWords = 12,
  Flags = 13,
  Window = 14,
  Checksum = 16,
  Urgent = 18,
  Options = 20,
}

export const enum TcpFlag {
  Fin = 0x01,
  Syn = 0x02,
  Reset = 0x04,
  Push = 0x08,
  Ack = 0x10,
  Urgent = 0x20,
}

/** UDP and TCP have their ports in the same place. */
function readPorts(cursor: Cursor): void {
  const { bytes, offset } = cursor;
  cursor.transportAt = offset;
  cursor.sourcePort = u16(bytes, offset + UdpAt.SourcePort);
  cursor.destinationPort = u16(bytes, offset + UdpAt.DestinationPort);
}

export function readUdp(cursor: Cursor): Protocol {
  if (!cursor.has(UdpAt.End)) return Protocol.None;
  readPorts(cursor);
  const length = u16(cursor.bytes, cursor.offset + UdpAt.Length);
  if (length < UdpAt.End) return cursor.fail('The length is less than the header');
  if (cursor.offset + length > cursor.end + cursor.missing) return cursor.fail('The length exceeds the IP payload');
  cursor.endAt(cursor.offset + length);
  cursor.offset += UdpAt.End;
  return tunnelInDatagram(cursor);
}

export function readTcp(cursor: Cursor): Protocol {
  if (!cursor.has(TcpAt.Options)) return Protocol.None;
  readPorts(cursor);
  const length = (cursor.bytes[cursor.offset + TcpAt.HeaderWords] >> 4) * 4;
  if (length < TcpAt.Options) return cursor.fail('The header length is below 20 bytes');
  if (cursor.has(length)) cursor.offset += length;
  return Protocol.None;
}

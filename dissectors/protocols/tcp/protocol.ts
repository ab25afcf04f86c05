import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { IpNumber } from '../ip/protocol';
import { readPorts } from '../udp/protocol';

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

function readTcp(cursor: Cursor): Protocol {
  if (!cursor.has(TcpAt.Options)) return Protocol.None;
  readPorts(cursor);
  const length = (cursor.bytes[cursor.offset + TcpAt.HeaderWords] >> 4) * 4;
  if (length < TcpAt.Options) return cursor.fail('The header length is below 20 bytes');
  if (cursor.has(length)) cursor.offset += length;
  return Protocol.None;
}

export const TCP: ProtocolDefinition = {
  label: 'TCP',
  id: Protocol.Tcp,
  header: { ipNumbers: [IpNumber.Tcp], read: readTcp },
};

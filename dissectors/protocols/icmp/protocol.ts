// ICMP and ICMPv6, read for the packets that their errors quote.
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { IpNumber } from '../ip/protocol';

const ICMP_HEADER = 8;
/** Unreachable, source quench, redirect, time exceeded, parameter problem. */
const ICMP_ERRORS: readonly number[] = [3, 4, 5, 11, 12];
const FIRST_ICMPV6_INFORMATION = 128;

function readIcmp(cursor: Cursor, isVersion6: boolean): Protocol {
  if (!cursor.has(ICMP_HEADER)) return Protocol.None;
  const type = cursor.bytes[cursor.offset];
  cursor.offset += ICMP_HEADER;
  if (isVersion6 ? type >= FIRST_ICMPV6_INFORMATION : !ICMP_ERRORS.includes(type)) return Protocol.None;
  cursor.quoted = true;
  return isVersion6 ? Protocol.Ipv6 : Protocol.Ipv4;
}

export const ICMP: ProtocolDefinition = {
  label: 'ICMP',
  id: Protocol.Icmp,
  header: { ipNumbers: [IpNumber.Icmp], read: (cursor) => readIcmp(cursor, false) },
};

export const ICMPV6: ProtocolDefinition = {
  label: 'ICMPv6',
  id: Protocol.Icmpv6,
  header: { ipNumbers: [IpNumber.Icmpv6], read: (cursor) => readIcmp(cursor, true) },
};

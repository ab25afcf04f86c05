import { i32 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { looksLikeEthernet } from '../ethernet/protocol';

/** RFC 7348. */
export const enum VxlanAt {
  Flags = 0,
  Network = 4,
  End = 8,
}

const VXLAN_PORT = 4789;
const LINUX_VXLAN_PORT = 8472;
const VXLAN_FLAGS = 0x08;

function readVxlan(cursor: Cursor): Protocol {
  return cursor.skip(VxlanAt.End) ? Protocol.Ethernet : Protocol.None;
}

/** On its usual ports, or on any where the content leaves no doubt. */
function isVxlan(cursor: Cursor): boolean {
  if (cursor.usesPort(VXLAN_PORT) || cursor.usesPort(LINUX_VXLAN_PORT)) return true;
  return i32(cursor.bytes, cursor.offset) << 8 === 0 && looksLikeEthernet(cursor, cursor.offset + VxlanAt.End);
}

export const VXLAN: ProtocolDefinition = {
  label: 'VXLAN',
  id: Protocol.Vxlan,
  header: { inUdp: { startsWith: (byte) => byte === VXLAN_FLAGS, recognise: isVxlan }, read: readVxlan },
};

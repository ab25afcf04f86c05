// IEEE 802.1Q and 802.1ad tags.
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { EtherType, readTypedHeader } from '../ethernet/protocol';

export const enum VlanAt {
  Tag = 0,
  Type = 2,
  End = 4,
}

export function readVlan(cursor: Cursor): Protocol {
  return readTypedHeader(cursor, VlanAt.Type, VlanAt.End);
}

export const VLAN: ProtocolDefinition = {
  label: 'VLAN',
  id: Protocol.Vlan,
  header: {
    etherTypes: [EtherType.Vlan, EtherType.ServiceVlan, EtherType.OldServiceVlan],
    read: readVlan,
  },
};

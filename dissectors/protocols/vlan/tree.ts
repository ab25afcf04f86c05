import { u16 } from '../../bytes';
import { bits, flag, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { EtherType } from '../ethernet/protocol';
import { describeType, ETHER_TYPE } from '../ethernet/tree';
import { VLAN, VlanAt } from './protocol';

export const VLAN_FIELDS = {
  vlan: protocol('vlan', '802.1Q VLAN'),
  priority: bits('vlan.priority', 'Priority', 0xe000),
  drop: flag('vlan.dei', 'Drop eligible', 0x1000),
  id: bits('vlan.id', 'ID', 0x0fff),
  type: uint('vlan.etype', 'Type', 2, ETHER_TYPE),
  length: uint('vlan.len', 'Length', 2),
  serviceVlan: protocol('ieee8021ad', '802.1ad service VLAN'),
  servicePriority: bits('ieee8021ad.priority', 'Priority', 0xe000),
  serviceId: bits('ieee8021ad.id', 'ID', 0x0fff),
};

const F = VLAN_FIELDS;

/** The EtherType just before a tag tells which kind it is. */
function isServiceVlan(bytes: Uint8Array, start: number): boolean {
  return u16(bytes, start - 2) === EtherType.ServiceVlan;
}

const describeVlan: HeaderDescriber = (tree, start) => {
  const isService = isServiceVlan(tree.bytes, start);
  tree.read(isService ? F.servicePriority : F.priority, start + VlanAt.Tag);
  if (!isService) tree.read(F.drop, start + VlanAt.Tag);
  const id = tree.read(isService ? F.serviceId : F.id, start + VlanAt.Tag);
  tree.caption(() => `ID ${id}`);
  if (!isService) describeType(tree, 'VLAN', start + VlanAt.Type, F.type, F.length);
};

export const TREES: readonly ProtocolTree[] = [
  {
    protocol: VLAN,
    fields: F,
    header: {
      node: (bytes, start) => (isServiceVlan(bytes, start) ? F.serviceVlan : F.vlan),
      describe: describeVlan,
      holdsEtherType: true,
    },
  },
];

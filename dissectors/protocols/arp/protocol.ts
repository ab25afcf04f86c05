import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { EtherType } from '../ethernet/protocol';

export const ARP: ProtocolDefinition = { label: 'ARP', id: Protocol.Arp, header: { etherTypes: [EtherType.Arp] } };

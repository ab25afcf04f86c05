import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';

const DNS_PORT = 53;

/** Named so that it is not taken for RTP: it starts with a random number. */
export const DNS: ProtocolDefinition = { label: 'DNS', id: Protocol.Dns, udp: { ports: [DNS_PORT] } };

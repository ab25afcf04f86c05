import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { IpNumber } from '../ip/protocol';

/** Named, and not opened. */
export const SCTP: ProtocolDefinition = { label: 'SCTP', id: Protocol.Sctp, header: { ipNumbers: [IpNumber.Sctp] } };

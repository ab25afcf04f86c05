import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { IpNumber } from '../ip/protocol';

/** Named, and not opened. */
export const ESP: ProtocolDefinition = { label: 'ESP', id: Protocol.Esp, header: { ipNumbers: [IpNumber.Esp] } };

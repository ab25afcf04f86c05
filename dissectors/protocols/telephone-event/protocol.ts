import type { ProtocolDefinition } from '../../reading/definition';

/** DTMF in RTP (RFC 4733). Signalling or the correlator says which payload type it has. */
export const TELEPHONE_EVENT: ProtocolDefinition = { label: 'Telephone event' };

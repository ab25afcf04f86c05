import type { ProtocolDefinition } from '../../reading/definition';

/** The body of SIP and MGCP messages. */
export const SDP: ProtocolDefinition = { label: 'SDP' };

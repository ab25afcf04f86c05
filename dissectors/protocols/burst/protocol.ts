import type { ProtocolDefinition } from '../../reading/definition';

/** In GSMTAP and TRXD. dissectors/um decodes what the bits say. */
export const BURST: ProtocolDefinition = { label: 'Normal burst' };

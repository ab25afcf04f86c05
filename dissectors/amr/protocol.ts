import type { ProtocolDefinition } from '../reading/definition';

/** In RTP, Osmux and GSMTAP. The correlator reads its frames. */
export const AMR: ProtocolDefinition = { label: 'AMR' };

import type { ProtocolDefinition } from '../../reading/definition';

/** In RTP, Osmux and GSMTAP. Its tables and payload layout are in dissectors/amr, which the correlator shares. */
export const AMR: ProtocolDefinition = { label: 'AMR' };

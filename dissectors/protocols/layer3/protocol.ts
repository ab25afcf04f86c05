import type { ProtocolDefinition } from '../../reading/definition';

/** RR, MM and CC (TS 24.007), in RSL, LAPDm and GSMTAP. */
export const LAYER3: ProtocolDefinition = { label: 'Layer 3' };

import type { ProtocolDefinition } from '../../reading/definition';

/** FR, EFR and HR, in RTP and GSMTAP. Their tables and payload layouts are in dissectors/classic. */
export const GSM_SPEECH: ProtocolDefinition = { label: 'GSM speech' };

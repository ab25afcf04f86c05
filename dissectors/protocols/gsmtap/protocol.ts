import { LinkType } from '../../../capture/link-types';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { isGsmtapVersion } from './header';
import { GsmtapReader } from './reader';

/** The one that captures use, and the registry's own two. */
const GSMTAP_LINK_TYPES: readonly number[] = [LinkType.Gsmtap, 217, 218];

export const GSMTAP: ProtocolDefinition = {
  label: 'GSMTAP',
  id: Protocol.Gsmtap,
  udp: { startsWith: isGsmtapVersion, linkTypes: GSMTAP_LINK_TYPES, open: (state) => state.readerOf(GsmtapReader) },
};

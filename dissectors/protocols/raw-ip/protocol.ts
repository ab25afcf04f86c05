import { LinkType } from '../../../capture/link-types';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { ipByVersion } from '../ip/protocol';

/** As older BSD and Linux numbered it. */
const OLD_RAW_LINK_TYPES: readonly number[] = [12, 14];

export const RAW_IP: ProtocolDefinition = {
  label: 'Raw IP',
  id: Protocol.RawIp,
  header: { linkTypes: [LinkType.Raw, ...OLD_RAW_LINK_TYPES], read: ipByVersion },
};

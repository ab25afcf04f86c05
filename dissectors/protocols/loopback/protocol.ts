import { LinkType } from '../../../capture/link-types';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { ipByVersion } from '../ip/protocol';

const LOOPBACK_HEADER = 4;

/** The address family differs by system and byte order; the IP version says the same. */
function readLoopback(cursor: Cursor): Protocol {
  if (!cursor.has(LOOPBACK_HEADER)) return Protocol.None;
  cursor.offset += LOOPBACK_HEADER;
  return ipByVersion(cursor);
}

export const LOOPBACK: ProtocolDefinition = {
  label: 'Loopback',
  id: Protocol.Loopback,
  header: { linkTypes: [LinkType.Null, LinkType.Loop], read: readLoopback },
};

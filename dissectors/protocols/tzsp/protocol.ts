// TZSP, in which MikroTik routers send on what they sniff.
import { u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { looksLikeEthernet } from '../ethernet/protocol';

export const enum TzspAt {
  Version = 0,
  Type = 1,
  Encapsulation = 2,
  Tags = 4,
}

const TZSP_PORT = 37008;
const TZSP_VERSION = 1;
const TZSP_ETHERNET = 1;
const TZSP_TAG_PADDING = 0;
const TZSP_TAG_END = 1;

/** Where the frame after the tags starts; -1 if they do not end. */
function tzspFrameAt(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start + TzspAt.Tags; at < end; at += bytes[at] === TZSP_TAG_PADDING ? 1 : 2 + bytes[at + 1]) {
    if (bytes[at] === TZSP_TAG_END) return at + 1;
  }
  return -1;
}

function readTzsp(cursor: Cursor): Protocol {
  const { bytes, offset, end } = cursor;
  const frameAt = tzspFrameAt(bytes, offset, end);
  if (frameAt < 0) return cursor.fail('The tags have no end');
  cursor.offset = frameAt;
  return u16(bytes, offset + TzspAt.Encapsulation) === TZSP_ETHERNET ? Protocol.Ethernet : Protocol.None;
}

/** On its usual port, or on any where the content leaves no doubt. */
function isTzsp(cursor: Cursor): boolean {
  const { bytes, offset, end } = cursor;
  if (cursor.destinationPort === TZSP_PORT) return true;
  if (bytes[offset + TzspAt.Type] > 1 || u16(bytes, offset + TzspAt.Encapsulation) !== TZSP_ETHERNET) return false;
  const frameAt = tzspFrameAt(bytes, offset, end);
  return frameAt >= 0 && looksLikeEthernet(cursor, frameAt);
}

export const TZSP: ProtocolDefinition = {
  label: 'TZSP',
  id: Protocol.Tzsp,
  header: { inUdp: { startsWith: (byte) => byte === TZSP_VERSION, recognise: isTzsp }, read: readTzsp },
};

// Linux cooked captures, as `tcpdump -i any` writes them.
import { LinkType } from '../../../capture/link-types';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { readTypedHeader } from '../ethernet/protocol';

export const enum SllAt {
  PacketType = 0,
  AddressType = 2,
  AddressLength = 4,
  Address = 6,
  Type = 14,
  End = 16,
}

export const enum Sll2At {
  Type = 0,
  Interface = 4,
  AddressType = 8,
  PacketType = 10,
  AddressLength = 11,
  Address = 12,
  End = 20,
}

export function readSll(cursor: Cursor): Protocol {
  return readTypedHeader(cursor, SllAt.Type, SllAt.End);
}

export function readSll2(cursor: Cursor): Protocol {
  return readTypedHeader(cursor, Sll2At.Type, Sll2At.End);
}

export const SLL: ProtocolDefinition = {
  label: 'SLL',
  id: Protocol.Sll,
  header: { linkTypes: [LinkType.LinuxCooked], read: readSll },
};

export const SLL2: ProtocolDefinition = {
  label: 'SLL2',
  id: Protocol.Sll2,
  header: { linkTypes: [LinkType.LinuxCooked2], read: readSll2 },
};

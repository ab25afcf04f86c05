import type { Flow } from '../../events';
import { nameOf } from '../../tree/display';
import { protocol, text, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import { COMMON_FIELDS, type TreeWriter } from '../../tree/writer';
import { IDENTITY_HEADER, IPA_TAG_UNIT_ID, IpaAt, IpaControl, IpaStream, readIdentities } from './header';
import { IPA, IpaReader } from './protocol';

export const IPA_FIELDS = {
  ipa: protocol('gsm_ipa', 'IPA multiplex', 'Carries RSL and OML over TCP.'),
  length: uint('gsm_ipa.data_len', 'Length', 2, { unit: 'bytes' }),
  stream: uint('gsm_ipa.protocol', 'Stream', 1, {
    hex: true,
    valueNames: {
      ...Object.fromEntries(Array.from({ length: IpaStream.LastRsl + 1 }, (_, stream) => [stream, 'RSL'])),
      [IpaStream.Osmocom]: 'Osmocom extension',
      [IpaStream.OldMgcp]: 'MGCP',
      [IpaStream.Sccp]: 'SCCP',
      [IpaStream.Control]: 'IPA control',
      [IpaStream.Oml]: 'OML',
    },
  }),
  control: protocol('ipaccess', 'IPA control'),
  type: uint('ipaccess.msg_type', 'Message type', 1, {
    hex: true,
    valueNames: {
      [IpaControl.Ping]: 'Ping',
      [IpaControl.Pong]: 'Pong',
      [IpaControl.IdentityRequest]: 'Identity request',
      [IpaControl.IdentityResponse]: 'Identity response',
      [IpaControl.IdentityAck]: 'Identity ACK',
    },
  }),
  tag: uint('ipaccess.attr_tag', 'Tag', 1, {
    hex: true,
    valueNames: [
      'serial number',
      'unit name',
      'location',
      'unit type',
      'equipment version',
      'software version',
      'IP address',
      'MAC address',
      'unit ID',
    ],
  }),
  identity: text('ipaccess.attr_string', 'Value'),
};

const F = IPA_FIELDS;

function describeControl(tree: TreeWriter, start: number, end: number): void {
  tree.open(F.control, start, end);
  const type = tree.read(F.type, start);
  tree.caption(() => nameOf(F.type, type));
  tree.columns('IPA', () => nameOf(F.type, type));
  if (type === IpaControl.IdentityRequest) {
    // Each wanted tag follows a length of 1.
    for (let at = start + 1; at + 1 < end && tree.bytes[at] === 1; at += 2) tree.read(F.tag, at + 1);
  } else if (type === IpaControl.IdentityResponse) {
    for (const identity of readIdentities(tree.bytes, start, end)) {
      tree.read(F.tag, identity.start + IDENTITY_HEADER - 1);
      tree.value(F.identity, identity.text, identity.start + IDENTITY_HEADER, identity.end);
      if (identity.tag === IPA_TAG_UNIT_ID) tree.appendInfo(() => `, unit ${identity.text}`);
    }
  }
  tree.close();
}

/** One whole message. */
function describeIpa(visit: Visit, at: number, end: number, flow: Flow): void {
  const { tree, context } = visit;
  const start = at + IpaAt.Payload;
  tree.open(F.ipa, at, start);
  tree.read(F.length, at + IpaAt.Length);
  const stream = tree.read(F.stream, at + IpaAt.Stream);
  tree.caption(() => nameOf(F.stream, stream));
  tree.close();

  if (start === end) return tree.columns('IPA', () => 'Empty message');
  if (stream === IpaStream.Control) return describeControl(tree, start, end);
  const carried = context.state.readerOf(IpaReader).streams.carriedAt(tree.bytes, at);
  if (carried && visit.describe(carried.id, at + carried.offset, end, flow)) return;
  // SCCP carries the cipher mode command, and GSUP the authentication vectors.
  tree.range(COMMON_FIELDS.unread, start, end);
  tree.columns('IPA', () => nameOf(F.stream, stream));
}

export const TREES: readonly ProtocolTree[] = [{ protocol: IPA, fields: F, describe: describeIpa }];

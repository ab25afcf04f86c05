// A made-up protocol in each place that docs/add-a-protocol.md offers, added as its registry line would add it.
import { expect, test, vi } from 'vitest';
import type { GsmtapProtocol } from './protocols/gsmtap/carried';
import type { IpaProtocol } from './protocols/ipa/carried';
import type { HeaderReader, ProtocolDefinition } from './reading/definition';
import { dissect } from './testing/dissect';
import { datagram, ethernet, gsmtap, ipa, ipv4, packetsOf, rtp, sender } from './testing/packets';
import type { ProtocolTree } from './tree/visit';

const { added, firstBytes } = await vi.hoisted(async () => {
  const { Protocol } = await import('./protocol');
  const firstBytes: number[] = [];
  const read: HeaderReader = (cursor) => (cursor.skip(2) ? Protocol.Ethernet : Protocol.None);
  const added: Record<string, ProtocolDefinition | IpaProtocol | GsmtapProtocol> = {
    onPort: { label: 'OnPort', udp: { ports: [777] } },
    byContent: { label: 'ByContent', udp: { startsWith: (byte) => byte === 0x23 } },
    shim: {
      label: 'Shim',
      header: {
        linkTypes: [147],
        etherTypes: [0x88b5],
        ipNumbers: [253],
        inUdp: { startsWith: (byte) => byte === 0xee, recognise: (cursor) => cursor.usesPort(888) },
        read,
      },
    },
    inIpa: {
      label: 'InIpa',
      ipa: {
        extension: 9,
        looksLike: (bytes, start) => bytes[start] === 0x42,
        open: () => (message) => firstBytes.push(message.bytes[0]),
      },
    },
    inGsmtap: {
      label: 'InGsmtap',
      gsmtap: { type: 99, open: () => (cursor, header) => firstBytes.push(cursor.bytes[header.payloadAt]) },
    },
  };
  return { added, firstBytes };
});

vi.mock('./registry', async (original) => ({ ...(await original<object>()), ...added }));
vi.mock('./describe/all-trees', async (original) => {
  const { protocol } = await import('./tree/field');
  const trees = Object.entries(added).map(([name, definition]): ProtocolTree => {
    const node = protocol(name, definition.label);
    const describe: ProtocolTree['describe'] = ({ tree }, start, end) => {
      tree.open(node, start, end);
      tree.columns(definition.label, () => `${end - start} bytes`);
      tree.close();
    };
    return { protocol: definition, fields: { node }, ...(definition.header ? { header: { node } } : { describe }) };
  });
  return { ALL_TREES: [...(await original<{ ALL_TREES: ProtocolTree[] }>()).ALL_TREES, ...trees] };
});

const on = (port: number, payload: Parameters<typeof datagram>[2]) =>
  datagram('10.0.0.1:4000', `10.0.0.2:${port}`, payload);
const speech = on(4002, rtp(1, 'f07c'));

test.each([
  ['OnPort', on(777, rtp(1, 'f07c')), '14 bytes'],
  ['ByContent', on(4002, '230000'), '3 bytes'],
])('%s goes before RTP and TRXD', (protocol, frame, info) => {
  const result = dissect([frame]);
  expect(result.tally()).toEqual({ [protocol]: 1 });
  expect(result.describe(1)).toMatchObject({ protocol, info });
});

test.each([
  ['a link type', 147, Uint8Array.of(0xee, 0, ...speech)],
  ['an EtherType', 1, ethernet(0x88b5, ['ee00', speech])],
  ['an IP number', 1, ethernet(0x0800, ipv4('10.0.1.1', '10.0.1.2', 253, ['ee00', speech]))],
  ['UDP', 1, on(888, ['ee00', speech])],
])('a header that is announced by %s is stepped over', (_, linkType, frame) => {
  const result = dissect(packetsOf([frame], linkType));
  expect(result.rtp).toMatchObject([{ payload: 'f07c' }]);
  expect(result.describe(1).all('shim')).toMatchObject([{ length: 2 }]);
});

test.each([
  ['InIpa', sender('10.0.0.1:3003', '10.0.0.2:40000')(ipa(0xee, '09 4243'))],
  ['InGsmtap', on(4729, gsmtap(99, 0, '4243'))],
])('%s gets its payload in both paths', (protocol, frame) => {
  expect(dissect([frame]).describe(1)).toMatchObject({ protocol, info: '2 bytes' });
  expect(firstBytes.splice(0)).toEqual([0x42]);
});

import { expect, test } from 'vitest';
import { dissect, samplePackets } from '../testing/dissect';
import { datagram, filled, ipa, join, packetsOf, type Part, rtp, sender, snapped } from '../testing/packets';
import type { FieldValue } from '../tree/field';
import { fieldCollector, summarizePacket } from './describe-packet';
import { FIELDS, FIELDS_BY_NAME } from './fields';

const speech = (payload: Part) => datagram('10.0.0.1:4000', '10.0.0.2:4002', rtp(1, payload));
const ciphered = dissect(await samplePackets('ciphered', 3000));

test('each field is declared once', () => {
  expect(FIELDS_BY_NAME.size).toBe(FIELDS.length);
});

test('a SID is shown down to its bits, in both packings', () => {
  const aligned = dissect([speech('7044 ffffffffec')]).describe(1);
  const efficient = dissect([speech('747fffffffff00')]).describe(1, { codec: 'AMR', packing: 'bandwidth-efficient' });
  expect(aligned).toMatchObject({
    protocol: 'AMR',
    info: 'SID_FIRST, SSRC 0xcafe0001, seq 1, time 160',
    malformed: false,
  });
  expect(aligned.all('amr.sid.sti')).toMatchObject([
    { display: 'SID_FIRST (0)', bits: '...0 ....', start: 60, length: 1 },
  ]);
  expect(aligned.all('amr.nb.sid.mode')).toMatchObject([{ display: '6.7 kbit/s (3)', bits: '.... 110.' }]);
  expect(efficient.all('amr.nb.toc.ft')).toMatchObject([
    { value: 8, bits: '.... .100 0... ....', start: 54, length: 2 },
  ]);
  expect(efficient.values('amr.sid.sti')).toEqual([1]);
  for (const tree of [aligned, efficient]) expect(tree.values('amr.sid.noise')).toEqual([join('ffffffffe0')]);
});

test('AMR-WB, several frames, DTMF and datagrams of no stream', () => {
  const wideband = dissect([speech(['f0 84 4c', filled(16, 1), '10 0000000018'])]).describe(1, {
    codec: 'AMR-WB',
    packing: 'octet-aligned',
  });
  expect(wideband.info).toMatch(/^speech 6\.6 \+ SID_UPDATE,/);
  expect(wideband.values('amr.wb.sid.mode')).toEqual([8]);
  const key = dissect([speech('0b8a0140')]);
  expect(key.describe(1, { codec: 'telephone-event', packing: null }).info).toMatch(/^DTMF #, end,/);
  expect(key.describe(1, null)).toMatchObject({ protocol: 'UDP', info: '4000 → 4002, 16 bytes' });
});

test.each([
  ['f03c 0000', 'The payload has 4 bytes; its table of contents calls for 33'],
  ['f044 0000000010 00', 'The payload has 8 bytes; its table of contents calls for 7'],
  ['f0bc', 'The table of contents has no end'],
  ['f064', 'A frame type is reserved'],
])('a malformed payload %s is marked with its cause, under a sound header', (payload, cause) => {
  const tree = dissect([speech(payload)]).describe(1);
  expect(tree.values('_ws.malformed')).toEqual([cause]);
  expect(tree.tree.filter((node) => node.problem).map((node) => node.field)).toEqual(['amr']);
  expect(tree.values('rtp.seq')).toEqual([1]);
});

test('a wrong length is marked in its header', () => {
  const frame = speech('f07c');
  frame[39] = 200;
  const result = dissect([frame, speech('f07c')]);
  expect(result.rtp.map(({ packet }) => packet)).toEqual([2]);
  expect(result.describe(1).values('_ws.malformed')).toEqual(['The length exceeds the IP payload']);
  expect(result.describe(1).values('udp.dstport')).toEqual([4002]);
});

test('whatever the snap length, no real packet is called malformed', () => {
  const examples = new Map(ciphered.packets.map((packet) => [packet.end, packet])).values();
  const cut = [...examples].flatMap((packet) =>
    [10, 20, 38, 44, 50, 56, 60, 70, 96].map((length) => snapped(packet, length)),
  );
  const result = dissect(cut.map((packet, index) => ({ ...packet, number: index + 1 })));
  const malformed = result.packets.flatMap(({ number }) => result.describe(number).values('_ws.malformed'));
  expect(malformed).toEqual([]);
});

test('a key is nowhere in a tree, and its bytes are pointed out', () => {
  const tree = ciphered.describe(2052);
  expect(tree.all('gsm_abis_rsl.key')).toMatchObject([{ display: '8 bytes, hidden', value: null }]);
  const [{ start, length }] = tree.secrets;
  expect(tree.sources[0].bytes.subarray(start, start + length)).toEqual(join('1122334455667788'));

  const afterUnknown = sender('10.0.0.1:3003', '10.0.0.2:40000')(ipa(0, '0821 010a 990b 0709 02 1122334455667788'));
  for (const { nodes } of [tree, dissect([afterUnknown]).describe(1)]) {
    const shown = nodes.map(
      ({ display, value }) => display + (value instanceof Uint8Array ? Buffer.from(value).toString('hex') : ''),
    );
    expect(shown.join()).not.toContain('11223344');
  }
});

test('the frame carries nanoseconds into seconds', () => {
  const tree = dissect(packetsOf([speech('f07c'), speech('f07c')])).describe(2);
  expect(tree.tree[0].field).toBe('frame');
  expect(tree.values('frame.time_utc')).toEqual(['2023-11-14 22:13:21.009000000 UTC']);
  expect(tree.values('frame.protocols')).toEqual(['eth:ethertype:ip:udp:rtp:amr']);
});

test('a row and a filter see what the tree shows, whichever field is asked for', () => {
  const examples = [...new Map(ciphered.packets.map((packet) => [packet.end, packet])).values()];
  const trees = examples.map(({ number }) => ciphered.describe(number));
  const context = ciphered.context();
  for (const [index, packet] of examples.entries())
    expect(trees[index]).toMatchObject(summarizePacket(packet, context));

  const aliases = new Set(FIELDS.map(({ alias }) => alias));
  for (const field of FIELDS.filter((each) => !aliases.has(each))) {
    const found: (FieldValue | null)[] = [];
    const hasValue = field.type !== 'protocol' && field.type !== 'group' && !field.opaque;
    examples.forEach(fieldCollector(context, [field], (_, value) => found.push(hasValue ? value : null)));
    expect(found, field.name).toEqual(trees.flatMap((tree) => tree.values(field.name)));
  }
  const shown = new Set(trees.flatMap(({ nodes }) => nodes.flatMap((node) => node.field ?? [])));
  expect([...shown].filter((name) => !FIELDS_BY_NAME.has(name))).toEqual([]);
});

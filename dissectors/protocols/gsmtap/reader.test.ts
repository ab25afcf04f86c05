import { expect, test } from 'vitest';
import { BitFormat, BurstType, VoiceType } from '../../events';
import { dissect, samplePackets } from '../../testing/dissect';
import { datagram, filled, gsmtap, join, long, packetsOf, type Part } from '../../testing/packets';
import { TRAINING_SEQUENCES } from '../../um/burst';

const tap = (payload: Part, port = 4729) => datagram('10.0.0.1:50000', `10.0.0.2:${port}`, payload);
const BITS = join('000000', filled(58, 1), TRAINING_SEQUENCES[5], filled(58, 0), '000000');
const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const block = (...content: Part[]) => join(content, filled(23, 0x2b)).subarray(0, 23);
const SID = 'f0440000000010';

test('a burst is read on any port, and in a file without IP', () => {
  const burst = gsmtap(3, 6, BITS, { arfcn: 0x4000 | 0x8000 | 600 });
  const expected = {
    timeslot: 2,
    uplink: true,
    frameNumber: 1000,
    level: -70,
    format: BitFormat.Hard,
    payload: hexOf(BITS),
  };
  expect(dissect([tap(burst, 9999)]).bursts).toMatchObject([
    { ...expected, carrier: { arfcn: 600, host: '10.0.0.1' } },
  ]);
  const bare = dissect(packetsOf([burst], 2342));
  expect(bare.bursts).toMatchObject([{ ...expected, carrier: { host: '' } }]);
  expect(bare.describe(1).info).toBe('UL FN 1000, TS 2, normal burst, TSC 5, stealing flag set');
});

test.each([
  [1, BITS, BurstType.Other],
  [7, BITS, BurstType.Normal],
  [8, BITS, BurstType.Access],
  [9, '', BurstType.Nothing],
  [9, BITS, BurstType.Normal],
  [0x8a, BITS, BurstType.Normal],
])('burst sub-type %i, case %#', (subType, payload, type) => {
  expect(dissect([tap(gsmtap(3, subType, payload))]).bursts).toMatchObject([{ type }]);
});

test("old gr-gsm's byte order is undone, also for frame numbers that are valid both ways", () => {
  const old = (frameNumber: number) => tap(['02040302 6703 0000', long(frameNumber).toReversed(), '06000000', BITS]);
  const { bursts } = dissect([old(0x0100ff), old(0x010200)]);
  expect(bursts.map(({ frameNumber, carrier }) => [frameNumber, carrier.arfcn])).toEqual([
    [0x0100ff, 871],
    [0x010200, 871],
  ]);
  expect(dissect([tap(gsmtap(3, 6, BITS, { arfcn: 0x6703 }))]).bursts).toMatchObject([
    { uplink: false, carrier: { arfcn: 871 } },
  ]);
});

test("airprobe's packed bursts get their tail bits back", () => {
  const digits = `${BITS.subarray(3, 145).join('')}00`;
  const packed = digits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2));
  const result = dissect(packetsOf([join('01040302 00000000', long(5), '06000000', packed)], 2342));
  expect(result.bursts).toMatchObject([{ frameNumber: 5, payload: hexOf(BITS) }]);
  expect(result.describe(1).values('burst.tsc')).toEqual([5]);
});

test.each([
  [127, 0x81, BitFormat.Signed],
  [5, 250, BitFormat.Unsigned],
])('soft bits of %i and %i', (zero, one, format) => {
  const soft = BITS.map((bit) => (bit ? one : zero));
  expect(dissect([tap(gsmtap(3, 6, soft))]).bursts).toMatchObject([{ format }]);
});

test.each([
  ['with the type byte', ['03', SID], [{ type: VoiceType.Amr, payload: SID }]],
  ['without it', SID, [{ type: VoiceType.Amr, payload: SID }]],
  ['without it, asking for mode 0', '00440000000010', [{ type: VoiceType.Amr, payload: '00440000000010' }]],
  ['an ONSET', '05', [{ type: VoiceType.Onset }]],
  ['full rate speech on half rate', ['01 d0', filled(32, 0x3c)], []],
  ['the same without the type byte', ['d0', filled(32, 0x3c)], []],
  ['half rate speech that starts like a type', ['05', filled(13, 0x3c)], [{ type: VoiceType.HalfRate }]],
  [
    'half rate speech with the type byte',
    ['00 00', filled(14, 0x3c)],
    [{ type: VoiceType.HalfRate, payload: `00${'3c'.repeat(14)}` }],
  ],
])('a voice frame: %s', (_, payload, expected) => {
  const { voice } = dissect([tap(gsmtap(1, 0x11, payload, { subSlot: 1 }))]);
  expect(voice).toMatchObject(expected.map((frame) => ({ ...frame, rate: 'half', subchannel: 1 })));
});

test('the virtual BTS and its phone share a carrier', async () => {
  const { voice } = dissect(await samplePackets('virtual'));
  expect(voice).toHaveLength(1108);
  expect(new Set(voice.map(({ carrier, uplink }) => `${carrier.id} ${uplink}`))).toEqual(
    new Set(['0 true', '0 false']),
  );
});

test('FACCH and SACCH blocks are reported, with fill frames marked', () => {
  const frames = [
    gsmtap(1, 9, block('030301')),
    gsmtap(1, 10, block('013f01')),
    gsmtap(1, 0x89, block('0f00 010349')),
    gsmtap(1, 8, block('030301')),
  ];
  expect(dissect(frames.map((frame) => tap(frame))).control).toMatchObject([
    { type: 'facch', rate: 'full', isFill: true },
    { type: 'facch', rate: 'half', isFill: false },
    { type: 'sacch', isFill: false },
  ]);
});

const ASSIGNMENT = join('062e 15704e 05 62 00080000000400000000000000000005 6341 72010c 0302 2014');
const ASSIGNED = {
  lchan: { timeslot: 5, subchannel: 0, rate: 'half' },
  arfcn: null,
  hopping: { maio: 1, hsn: 14, arfcns: [83, 116] },
  multiRate: { codecSet: [2, 4], startIndex: 0 },
};

test('an assignment is read from bare layer 3', () => {
  expect(dissect([tap(gsmtap(2, 6, ASSIGNMENT))]).assignments).toMatchObject([ASSIGNED]);
});

test('an assignment in two LAPDm segments, each sent twice, is read once', () => {
  const first = tap(gsmtap(1, 8, block('03 04 53', ASSIGNMENT.subarray(0, 20))));
  const rest = ASSIGNMENT.subarray(20);
  const second = tap(gsmtap(1, 8, block('03 06', (rest.length << 2) | 1, rest)));
  const result = dissect([first, first, second, second]);
  expect(result.assignments).toMatchObject([{ ...ASSIGNED, packet: 3 }]);
  expect(result.describe(1).info).toContain('segment');
  expect(result.describe(3).values('gsm_a.rr.hsn')).toEqual([14]);
});

test("the cell's ARFCNs may come from the BCCH", () => {
  const cell = tap(gsmtap(1, 1, block('550619 00080000000400000000000000000005')));
  const command = tap(gsmtap(1, 7, block('03 00 25 062e 0a704e 05 720103')));
  expect(dissect([cell, command]).assignments[0].hopping?.arfcns).toEqual([1, 3]);
});

test('a handover command and a channel mode modify give the codec set too', () => {
  const commands = ['062b 3f67 0be367 11 05 d0 6341 0302 2080', '0610 0be367 41 0302 2080'];
  const expected = { lchan: { timeslot: 3, rate: 'full' }, arfcn: 871, multiRate: { codecSet: [7] } };
  expect(dissect(commands.map((command) => tap(gsmtap(2, 9, command)))).assignments).toMatchObject([
    expected,
    expected,
  ]);
});

import { expect, test } from 'vitest';
import { dissect, samplePackets } from '../../testing/dissect';
import { ascii, filled, ipa, join, type Part, sender, word } from '../../testing/packets';

function link(port = 3003, btsPort = 40000, host = '10.0.0.2') {
  const [bsc, bts] = [`10.0.0.1:${port}`, `${host}:${btsPort}`];
  return { fromBsc: sender(bsc, bts), fromBts: sender(bts, bsc) };
}

const identity = (unit: string, name: string) =>
  ipa(0xfe, 5, word(unit.length + 2), 8, ascii(unit), 0, word(name.length + 2), 1, ascii(name), 0);
const oml = (...body: Part[]) => ipa(0xff, '808000', join(body).length, body);
const activation = (...elements: Part[]) => ipa(0, '0821 010a 0300 0604 03010821', elements);
/** Hopping with MAIO 1 and HSN 14. */
const HOPPING = '0a 704e';
/** SYSTEM INFORMATION 1 with ARFCNs 1, 3, 83 and 116. */
const CELL = ipa(0, '0c11 0180 1e01 2717 550619 00080000000400000000000000000005', filled(4, 0x2b));

test('a real OsmoBTS sets up a ciphered call', async () => {
  const { rsl } = dissect(await samplePackets('ciphered', 2900));
  const call = rsl.filter(({ lchan }) => lchan.timeslot === 3 && lchan.subchannel === 1);
  expect(call[0].link).toEqual({
    id: 0,
    btsAddress: '127.0.0.1',
    unitId: '6969/0/0',
    trx: 0,
    isOsmoBts: true,
    software: { model: 'trx', version: [1, 5] },
  });
  expect(call).toMatchObject([
    {
      type: 'activate',
      packet: 2052,
      lchan: { rate: 'half' },
      isHandover: false,
      mode: { dtxUplink: true, dtxDownlink: true, use: 'amr' },
      arfcn: 871,
      cipher: { algorithm: 1, key: join('1122334455667788') },
      multiRate: { codecSet: [2], startIndex: 0 },
    },
    { type: 'activate-ack', reducedFrameNumber: 20815 },
    { type: 'connect', payloadType: 98 },
    { type: 'connect-ack', endpoint: { address: '127.0.0.1', port: 16390 } },
    { type: 'connect', endpoint: { address: '127.0.0.4', port: 4008 } },
    { type: 'connect-ack' },
  ]);
  expect(rsl.find(({ packet }) => packet === 2816)?.measurement).toEqual({
    rxLevFull: 35,
    rxLevSub: 38,
    rxQualFull: 6,
    rxQualSub: 0,
    downlinkDtxUsed: false,
    uplinkDtxUsed: false,
  });
});

test('on another port and without a handshake, the messages tell which end is the BTS', () => {
  const { fromBts } = link(5555);
  const { rsl } = dissect([fromBts(ipa(0, '7e71 010a f80007 f30fae f500000000'))]);
  expect(rsl).toMatchObject([
    { link: { btsAddress: '10.0.0.2', unitId: null, isOsmoBts: false }, endpoint: { address: '10.0.0.2', port: 4014 } },
  ]);
});

test('a port that the user names is read even where no segment holds a whole message', () => {
  const { fromBsc } = link(5555);
  const message = activation();
  const frames = [fromBsc(message.subarray(0, 9)), fromBsc(message.subarray(9))];
  expect(dissect(frames).rsl).toEqual([]);
  expect(dissect(frames, { rsl: [5555] }).rsl).toHaveLength(1);
});

test('TRXs and BTSs on one host stay apart', () => {
  const units = [
    ['1/0/0', 'sysmoBTS-00'],
    ['1/0/1', ''],
    ['2/0/0', 'nbts-00'],
  ];
  const frames = units.flatMap(([unit, name], index) => {
    const { fromBts, fromBsc } = link(3003, 40000 + index);
    return [fromBts(identity(unit, name)), fromBsc(activation())];
  });
  const links = dissect(frames).rsl.map(({ link: { id, trx, isOsmoBts } }) => [id, trx, isOsmoBts]);
  expect(links).toEqual([
    [0, 0, true],
    [1, 1, true],
    [2, 0, false],
  ]);
});

test('only traffic channels are reported, and only their main link is FACCH', () => {
  const { fromBsc } = link();
  const data = (channel: string, linkId: string) => ipa(0, '0301 01', channel, '02', linkId, '0b0002 0521');
  const { rsl } = dissect([fromBsc(data('41', '00'), data('0a', '43'), data('1b', '00'), ipa(0, '082e 01c2'))]);
  expect(rsl).toMatchObject([{ type: 'facch-downlink', lchan: { timeslot: 3, subchannel: 1, rate: 'half' } }]);
});

test.each([
  ['2095', { codecSet: [0, 2, 4, 7], startIndex: 1 }],
  ['2015', { codecSet: [0, 2, 4], startIndex: 0 }],
  ['2b95', { codecSet: [0, 2, 4, 7], startIndex: 3 }],
  ['201f', undefined],
  ['4007', undefined],
])('MultiRate configuration %s', (element, multiRate) => {
  expect(dissect([link().fromBsc(activation('3602', element))]).rsl[0].multiRate).toEqual(multiRate);
});

test("a mobile allocation in RSL picks from the cell's ARFCNs", () => {
  const { rsl } = dissect([link().fromBsc(CELL, activation('0507 64', HOPPING, '7201 0d'))]);
  expect(rsl[0].hopping).toEqual({ maio: 1, hsn: 14, arfcns: [1, 83, 116] });
});

test('an empty mobile allocation is filled in by the assignment that follows', () => {
  const { fromBsc } = link();
  const frames = [fromBsc(CELL, activation('0506 64', HOPPING, '7200'))];
  expect(dissect(frames).rsl[0].hopping?.arfcns).toBeNull();
  frames.push(fromBsc(ipa(0, '0301 0141 0200 0b0009 062e', HOPPING, '05 7201 06')));
  expect(dissect(frames).rsl[0].hopping?.arfcns).toEqual([3, 83]);
});

test('OML gives the frequencies that an activation leaves out', () => {
  const [management, signalling] = [link(3002, 40001), link()];
  const { rsl } = dissect([
    management.fromBsc(oml('44 020000ff 2d0a 050002 0367'), oml('47 03000002 0d00 150e 1b01 050004 0367 0360 4007')),
    signalling.fromBsc(activation('0506 64', HOPPING, '7200'), activation(), ipa(0, '0821 010b 0302')),
  ]);
  const hopping = { maio: 1, hsn: 14, arfcns: [864, 871] };
  expect(rsl).toMatchObject([{ hopping }, { hopping }, { arfcn: 871, isHandover: true }]);
});

test('the elements before a broken one still count, and the tree names the fault', () => {
  const result = dissect([link().fromBsc(activation('3609 2004'))]);
  expect(result.rsl[0].mode?.use).toBe('amr');
  expect(result.describe(1).values('_ws.malformed')).toEqual([
    'MultiRate configuration runs past the end of the message',
  ]);
});

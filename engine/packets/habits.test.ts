import { expect, it } from 'vitest';
import { TcpFlag } from '../../dissectors/protocols/tcp/protocol';
import { datagram, ethernet, ipv4, segment } from '../../dissectors/testing/packets';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { setMarker } from '../../samples/builder/faults';
import { openBytes, openCalls, openSample } from '../export/testing/open';
import { compileFilter } from '../filter/compile';
import { DEFAULT_LAYOUT, fieldsLine } from './fields-listing';
import { rowsOf } from './rows';
import { selected } from './testing/select';
import type { TimeFormat } from './types';

const CALL: CallScript = { rate: 'full', uplink: 'talk 30, pause 20, talk 10', sources: ['rsl', 'rtp'] };

it("gives dtx.channel to a channel's RSL, from its activation to its release", async () => {
  const open = await openCalls(CALL, { ...CALL, timeslot: 3 });
  const own = await selected(open, 'gsm_abis_rsl && dtx.channel == trx1-ts3#1');
  expect(own).toHaveLength(9);
  expect(own).toEqual(await selected(open, 'gsm_abis_rsl.ch_no_TN == 3'));
});

it.each([
  ['one packet', (index: number) => index === 9],
  ['every packet', () => true],
])('marks the duplicate of %s, and keeps it in its channel', async (_, isRepeated) => {
  const frames = buildFrames([{ ...CALL, sources: ['rtp'] }]);
  const doubled = frames.flatMap((frame, index) => (isRepeated(index) ? [frame, frame] : [frame]));
  const open = await openBytes(toPcap(doubled));
  const copies = [...doubled.keys()].filter((index) => doubled[index] === doubled[index - 1]).map((index) => index + 1);
  expect(await selected(open, 'dtx.duplicate')).toEqual(copies);
  expect(await selected(open, 'dtx.channel == rtp#1')).toHaveLength(doubled.length);
  expect((await rowsOf(open, Uint32Array.of(copies[0]), 'relative'))[0].info).toMatch(/^\[Duplicate\]/);
});

it('has findings and malformed packets as expert information', async () => {
  const frames = buildFrames([{ ...CALL, faults: { uplinkRtp: setMarker(50, false) } }]);
  const open = await openBytes(toPcap([...frames, { time: 9, bytes: frames[0].bytes.subarray(0, 20) }]));
  const [{ packet }] = open.analysis.findings[0].occurrences;
  expect(await selected(open, '_ws.expert')).toEqual([packet, frames.length + 1]);
  expect(await selected(open, '_ws.expert.severity >= "Warning" && _ws.malformed')).toEqual([frames.length + 1]);
  expect(await selected(open, '_ws.expert.severity == "Note"')).toEqual([]);
  expect(await selected(open, '_ws.expert.message matches "marker"')).toEqual([packet]);
});

it('has every RR message as gsm_a.rr', async () => {
  const open = await openSample('scripted-site.pcap.gz');
  const radio = await selected(open, 'gsm_a.rr');
  expect(radio.length).toBeGreaterThan(24);
  expect(radio).toEqual(await selected(open, 'gsm_a.L3_protocol_discriminator == 6'));
});

it('refuses a value name that only resembles one', async () => {
  await expect(compileFilter('gsm_a.dtap.msg_cc_type == "Setup Acknowledge"')).rejects.toThrow('neither a number');
  await expect(compileFilter('gsm_abis_rsl.ipacc.speech_mode_s == "AMR/FR"')).rejects.toThrow('neither a number');
});

it.each([
  ['ip.proto == "Generic Routing Encapsulation"', 'ip.proto == 47'],
  ['ip.flags.df == "not set"', 'ip.flags.df == 0'],
  ['ip.dsfield.dscp == "Default"', 'ip.dsfield.dscp == 0'],
  [
    'gsm_abis_rsl.speech_coding_alg == "GSM speech coding algorithm version 3: FR AMR or HR AMR"',
    'gsm_abis_rsl.speech_coding_alg == 33',
  ],
])("takes Wireshark's name in %s", async (byName, byNumber) => {
  const tunnelled = ethernet(0x0800, ipv4('10.0.0.1', '10.0.0.2', 47, '0000 0000'));
  const open = await openBytes(toPcap([...buildFrames([CALL]), { time: 9, bytes: tunnelled }]));
  const expected = await selected(open, byNumber);
  expect(expected).not.toEqual([]);
  expect(await selected(open, byName)).toEqual(expected);
});

function openFrames(...frames: Uint8Array[]) {
  return openBytes(toPcap(frames.map((bytes, time) => ({ time, bytes }))));
}

it('begins another tcp.stream where ports are used again', async () => {
  const [client, server] = ['10.0.0.1:51000', '10.0.0.2:50000'];
  const syn = (sequence: number) => segment(client, server, sequence, [], undefined, TcpFlag.Syn);
  const answer = segment(server, client, 500, 'aa', 101);
  const open = await openFrames(syn(100), syn(100), answer, syn(900), answer);
  expect(await selected(open, 'tcp.stream == 0')).toEqual([1, 2, 3]);
  expect(await selected(open, 'tcp.stream == 1')).toEqual([4, 5]);
});

it("gives a tunnel's own UDP a udp.stream", async () => {
  const plain = datagram('10.0.0.1:5000', '10.0.0.2:5002', 'aa');
  const tunnelled = datagram('10.9.0.1:40000', '10.9.0.2:4789', ['08000000 00000100', plain]);
  const open = await openFrames(tunnelled, plain, datagram('10.0.0.1:6000', '10.0.0.2:5002', 'aa'));
  expect(await selected(open, 'udp.stream == 0')).toEqual([1]);
  expect(await selected(open, 'udp.stream == 1')).toEqual([1, 2]);
  expect(await selected(open, 'udp.stream == 2')).toEqual([3]);
});

it('counts the time from the packet before, or from the row above', async () => {
  const open = await openFrames(...Array(9).fill(datagram('10.0.0.1:5000', '10.0.0.2:5002', 'aa')));
  const times = async (format: TimeFormat) =>
    (await rowsOf(open, Uint32Array.of(5, 9), format, undefined, 2)).map(({ time }) => time);
  expect(await times('delta')).toEqual(['1.000000', '1.000000']);
  expect(await times('delta-shown')).toEqual(['3.000000', '4.000000']);
});

it('keeps text in fields from steering a terminal or a spreadsheet', () => {
  const cells = [['=1+1'], ['+447700900123'], ['a"\t\x1b']];
  expect(fieldsLine(cells, { ...DEFAULT_LAYOUT, separator: ',', quote: '"' })).toBe(
    String.raw`"'=1+1","+447700900123","a""\u0009\u001b"`,
  );
});

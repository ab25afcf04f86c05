import { expect, it } from 'vitest';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { setMarker } from '../../samples/builder/faults';
import { openBytes, openCalls, openSample } from '../export/testing/open';
import { compileFilter } from '../filter/compile';
import { DEFAULT_LAYOUT, fieldsLine } from './fields-listing';
import { rowsOf } from './rows';
import { selected } from './testing/select';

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
  await expect(compileFilter('gsm_a.dtap.msg_cc_type == "Hold Acknowledge"')).rejects.toThrow('neither a number');
  await expect(compileFilter('gsm_abis_rsl.ipacc.speech_mode_s == "AMR/FR"')).rejects.toThrow('neither a number');
});

it('keeps text in fields from steering a terminal or a spreadsheet', () => {
  const cells = [['=1+1'], ['+447700900123'], ['a"\t\x1b']];
  expect(fieldsLine(cells, { ...DEFAULT_LAYOUT, separator: ',', quote: '"' })).toBe(
    String.raw`"'=1+1","+447700900123","a""\u0009\u001b"`,
  );
});

import { describe, expect, test } from 'vitest';
import { classicCodecOf, FULL_RATE } from '../../dissectors/classic/codecs';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import {
  alter,
  damageSid,
  fillPauses,
  lose,
  move,
  omit,
  rewrite,
  setMarker,
  withhold,
} from '../../samples/builder/faults';
import { rayleigh } from '../../samples/builder/radio-path';
import { mediaOf, merged, SipCall } from '../../samples/builder/sessions';
import { alarmsOf, analyseCalls, analyseFrames, blamesOf, findingsOf } from '../testing/analyse';

// Speech 0-29; first SID 30; speech 110-139; first SID 140; speech 170-189. Period 60 and 84 are places at both rates.
const SCRIPT = 'talk 30, pause 80, talk 30, pause 30, talk 20, pause 5';
const KEY = { algorithm: 3, key: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) };
const CODECS = [
  { codec: 'GSM-FR', rate: 'full', label: 'TS2 FR' },
  { codec: 'GSM-EFR', rate: 'full', label: 'TS2 EFR' },
  { codec: 'GSM-HR', rate: 'half', label: 'TS2.0 HR' },
] as const;
const noAir = { sources: ['rsl', 'rtp'] } as const;

describe.each(CODECS)('$codec', ({ codec, rate, label }) => {
  const call = (more: Partial<CallScript>): CallScript => ({ codec, rate, uplink: SCRIPT, ...more });
  const findings = async (faults: CallScript['faults'], more: Partial<CallScript> = {}) =>
    findingsOf(await analyseCalls(call({ faults, ...more })));
  const downlink = { uplink: undefined, downlink: SCRIPT };
  const traits = classicCodecOf(codec)!;

  test.each<[string, Partial<CallScript>]>([
    ['every tap', {}],
    ['the extended formats', { classicFormat: 'extended' }],
    ['the extended formats without the air', { ...noAir, classicFormat: 'extended' }],
    ['bare frames without signalling', { sources: ['rtp'], classicFormat: 'bare' }],
    ['extended frames without signalling', { sources: ['rtp'], classicFormat: 'extended' }],
    ['bursts without signalling', { sources: ['gsmtap'] }],
    ['bursts and RTP without signalling', { sources: ['trxd', 'rtp'] }],
    ['voice frames', { sources: ['rsl', 'voice', 'rtp'] }],
    ['ciphered bursts', { cipher: KEY }],
    ['the BCCH carrier', { trx: 0 }],
  ])('is read and found clean from %s', async (_, more) => {
    const analysis = await analyseCalls(call({ downlink: SCRIPT, ...more }));
    expect(findingsOf(analysis)).toEqual([]);
    expect(analysis.channels).toHaveLength(1);
    expect(analysis.verdict.text).toBe('DTX is in use in both directions, and no fault is found.');
    for (const track of analysis.tracks) expect([track.codec, track.counts().speech]).toEqual([codec, 80]);
  });

  test('names its channel', async () => {
    expect((await analyseCalls(call({}))).channels).toMatchObject([{ label, codecSetInferred: false }]);
  });

  test('may pause for any length, and signal at any time', async () => {
    const pauses = Array.from({ length: 26 }, (_, length) => `talk 7, pause ${length + 1}`);
    const signalling = Array.from(
      { length: 13 },
      (_, length) => `talk 3, facch, talk 2, pause ${2 * length + 1}, facch, pause 9`,
    );
    const uplink = [...pauses, ...signalling, 'talk 5, pause 3'].join(', ');
    const subchannel = Number(rate === 'half');
    expect(await findings({}, { uplink, subchannel, classicFormat: 'extended' })).toEqual([]);
    expect(await findings({}, { uplink, subchannel, ...noAir, classicFormat: 'extended' })).toEqual([]);
    expect(await findings({}, { uplink: undefined, downlink: uplink, subchannel })).toEqual([]);
  });

  test.each<[string, NonNullable<CallScript['faults']>['mobile'], string]>([
    ['no SID after speech', omit(30), 'sid-first-missing error'],
    ['an empty place', omit(60), 'sid-update-missing error'],
    ['a late SID', move(60, 65), 'sid-update-period error'],
    ['a SID one period early', move(60, 59), 'sid-update-period error'],
    ['a damaged code word', damageSid(traits, 60), 'sid-invalid warning'],
    ['a SID in every period', (frames) => alter(31, frames[30], 40)(frames), 'silence-not-suppressed warning'],
  ])('blames the mobile once for %s', async (_, mobile, expected) => {
    expect(blamesOf(await analyseCalls(call({ faults: { mobile } })))).toEqual([`${expected} ms`]);
  });

  test('is held to its interval with RTP alone', async () => {
    expect(await findings({ mobile: omit(60) }, noAir)).toEqual(['sid-update-missing warning uplink rtp']);
    expect(await findings({ mobile: move(60, 64) }, noAir)).toEqual(['sid-update-period warning uplink rtp']);
    expect(await findings({ mobile: omit(30) }, noAir)).toEqual(['sid-first-missing warning uplink rtp']);
    expect(await findings({ mobile: damageSid(traits, 60) }, { ...noAir, classicFormat: 'bare' })).toEqual([
      'sid-invalid info uplink rtp',
    ]);
  });

  test('tells a lost packet and one that the BTS kept from a SID that was not sent', async () => {
    expect(await findings({ uplinkRtp: lose(60) }, noAir)).toEqual(['rtp-loss warning uplink rtp']);
    expect(await findings({ uplinkRtp: withhold(60) })).toEqual(['frame-not-forwarded error uplink cross']);
    expect(await findings({ uplinkRtp: setMarker(110, false) })).toEqual(['marker-missing error uplink rtp']);
  });

  test('asks a BTS only for the SIDs that it was given', async () => {
    expect(await findings({ downlinkAir: omit(60) }, downlink)).toEqual(['sid-update-missing error downlink air']);
    const downlinkAir = (frames) => {
      const { bits } = frames.findLast(({ kind }, period) => period < 60 && kind === 'sid-update');
      alter(60, { bits }, 24)(frames);
      omit(84, 96, 108)(frames);
    };
    const starved = await findings({ gateway: omit(60, 72, 84, 96, 108), downlinkAir }, downlink);
    expect(starved).toEqual(['sid-update-missing info downlink rtp']);
  });

  test('finds a BTS that sends filler in the place of SIDs', async () => {
    const onBeacon = { ...downlink, trx: 0 };
    expect(await findings({ downlinkAir: fillPauses }, onBeacon)).toEqual(['dl-dtx-unsupported warning downlink air']);
    const downlinkAir = alter(30, { kind: 'none', keyed: 'filler' }, 4);
    expect(await findings({ downlinkAir }, onBeacon)).toEqual(['sid-first-missing error downlink air']);
  });

  test.each([10, 29, 30, 31, 59, 60, 61, 110])('accuses nobody of a fade from period %i', async (first) => {
    const analysis = await analyseCalls(call({ fades: [[first, 8]] }));
    expect(analysis.findings.map(({ blame }) => blame).filter((blame) => blame !== 'radio')).toEqual([]);
  });

  test('accuses nobody on a fading link without signalling', async () => {
    const uplink = Array(4).fill(SCRIPT).join(', ');
    const analysis = await analyseCalls(call({ uplink, sources: ['trxd'], path: { snrAt: rayleigh(10, 2.5, 1) } }));
    expect(analysis.tracks).toMatchObject([{ codec }]);
    expect(new Set(analysis.findings.map(({ rule }) => rule))).toEqual(new Set(['radio-loss']));
  });

  test('reports a payload in no format', async () => {
    const uplinkRtp = rewrite(10, 10, (packet) => (packet.payload = packet.payload!.subarray(0, 9)));
    expect(await findings({ uplinkRtp }, noAir)).toEqual(['rtp-payload-malformed error uplink rtp']);
  });
});

describe('GSM-FR', () => {
  const withSidsEvery = (distance: number) => {
    const uplinkRtp = (packets) => {
      const sid = packets.find(({ period }) => period === 30);
      packets.splice(packets.indexOf(sid) + 1);
      for (let period = 30 + distance; period < 230; period += distance) {
        packets.push({ ...sid, period, sequence: packets.length, timestamp: sid.timestamp + 160 * (period - 30) });
      }
    };
    return analyseCalls({
      codec: 'GSM-FR',
      rate: 'full',
      uplink: 'talk 30, pause 200',
      ...noAir,
      faults: { uplinkRtp },
    });
  };

  test.each([
    [24, []],
    [25, ['sid-update-period warning uplink rtp']],
    [22, ['sid-update-period warning uplink rtp']],
    [1, ['sid-update-period warning uplink rtp']],
  ])('a SID every %i periods, in RTP', async (distance, alarms) => {
    expect(alarmsOf(await withSidsEvery(distance))).toEqual(alarms);
  });

  const call: CallScript = { codec: 'GSM-FR', rate: 'full', uplink: SCRIPT };

  test('may be concealed by the BTS while a FACCH takes its place', async () => {
    const uplinkRtp = (packets) => {
      const copy = { ...packets[9], period: 10, timestamp: 1600, marker: false };
      packets.splice(10, 0, copy);
      packets.forEach((packet, sequence) => Object.assign(packet, { sequence, marker: sequence === 0 }));
    };
    const script = { ...call, uplink: 'talk 10, facch, talk 30, pause 5', faults: { uplinkRtp } };
    expect(findingsOf(await analyseCalls(script))).toEqual([]);
    expect(findingsOf(await analyseCalls({ ...script, codec: 'GSM-EFR' }))).toEqual([
      'frame-mismatch error uplink cross',
    ]);
  });

  test('is not lost where a BTS marks the idle periods of a pause as bad', async () => {
    const noise = Uint8Array.of(0xe2, 0xd5, ...new Uint8Array(32).fill(0xa7));
    const uplinkRtp = rewrite(0, Infinity, (packet) => packet.payload!.length === 1 && (packet.payload = noise));
    expect(
      alarmsOf(await analyseCalls({ ...call, ...noAir, classicFormat: 'extended', faults: { uplinkRtp } })),
    ).toEqual([]);
  });

  test('is a warning where RTP has hardly a valid SID', async () => {
    const mobile = (frames) =>
      frames.forEach(({ kind }, period) => kind === 'sid-update' && damageSid(FULL_RATE, period)(frames));
    expect(blamesOf(await analyseCalls({ ...call, ...noAir, faults: { mobile } }))).toEqual([
      'sid-invalid warning ms-radio-or-bts',
    ]);
  });

  test('needs neither an rtpmap nor SIDs where only SIP sets it up', async () => {
    const script: CallScript = {
      ...call,
      downlink: SCRIPT,
      sources: ['rtp'],
      faults: { mobile: omit(30, 36, 60, 84, 108, 140, 156, 190) },
    };
    const dialog = new SipCall().agree(-5, ...mediaOf(script, { payloadType: 3, encoding: '', parameters: '' }));
    expect(findingsOf(await analyseFrames(merged(dialog.frames, buildFrames([script]))))).toEqual([]);
  });
});

test('calls that follow one another on a timeslot without signalling keep their own codecs', async () => {
  const codecs = [undefined, 'GSM-FR', 'GSM-EFR', 'GSM-FR', undefined] as const;
  const calls = codecs.map((codec, position): CallScript => ({
    codec,
    rate: 'full',
    uplink: SCRIPT,
    sources: ['gsmtap'],
    start: 216 * position,
  }));
  const analysis = await analyseCalls(calls);
  expect(analysis.tracks.map(({ codec }) => codec)).toEqual(codecs.map((codec) => codec ?? 'AMR'));
  expect(alarmsOf(analysis)).toEqual([]);
});

import { describe, expect, test } from 'vitest';
import { HYPERFRAME } from '../../dissectors/um/multiframe';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { omit, rewrite, setMarker } from '../../samples/builder/faults';
import { randomVoice } from '../../samples/builder/voice';
import { analyseCalls, analyseFiles, analyseFrames, analyseSample, findingsOf, tracksOf } from '../testing/analyse';

const SCRIPT = 'talk 40, pause 30, talk 40, pause 14';
const CALL: CallScript = { rate: 'full', uplink: SCRIPT, downlink: SCRIPT };
const FAULTY: CallScript = { ...CALL, faults: { mobile: omit(51) } };
const THE_FAULT = ['sid-update-missing error uplink air'];
const FOUR_TAPS = ['uplink air', 'uplink rtp', 'downlink rtp', 'downlink air'];
const cipher = (algorithm: number) => ({
  algorithm,
  key: new Uint8Array(algorithm === 4 ? 16 : 8).map((_, index) => index * 17 + 1),
});
const idsOf = ({ channels }) => channels.map(({ id }) => id);

describe('channels stay apart', () => {
  test.each([[['rsl', 'trxd', 'rtp']], [['trxd', 'rtp']]] as const)(
    'on one timeslot of several TRXs and BTSs, from %j',
    async (sources) => {
      const analysis = await analyseCalls([
        { ...CALL, sources, bts: 0, trx: 0 },
        { ...FAULTY, sources, bts: 0, trx: 1 },
        { ...CALL, sources, bts: 1, trx: 1 },
      ]);
      expect(idsOf(analysis)).toEqual(['bts0-trx0-ts2#1', 'bts0-trx1-ts2#1', 'bts1-trx1-ts2#1']);
      expect(analysis.channels.map(tracksOf)).toEqual([FOUR_TAPS, FOUR_TAPS, FOUR_TAPS]);
      expect(analysis.findings.map(({ channel }) => channel.id)).toEqual(['bts0-trx1-ts2#1']);
    },
  );

  test.each([[['rsl', 'trxd', 'rtp']], [['gsmtap', 'rtp']]] as const)(
    'when an lchan and its ports are used again, from %j',
    async (sources) => {
      const analysis = await analyseCalls([
        { ...CALL, sources },
        { ...FAULTY, sources, start: 480, codecSet: [7] },
      ]);
      expect(analysis.channels.map(({ codecSet }) => codecSet)).toEqual([[2], [7]]);
      expect(analysis.channels.map(tracksOf)).toEqual([FOUR_TAPS, FOUR_TAPS]);
      expect(analysis.findings.map(({ channel }) => channel.id.slice(-2))).toEqual(['#2']);
    },
  );
});

test('in a capture of a running BTS, each RSL link and its keys find their TRX', async () => {
  const frames = buildFrames([
    { ...CALL, trx: 0, cipher: cipher(1), start: 24 },
    { ...FAULTY, trx: 1, cipher: cipher(3), start: 48 },
  ]);
  // Neither the links' identities nor the transceivers' tuning.
  const analysis = await analyseFrames(frames.filter(({ time }) => time > 0));
  expect(idsOf(analysis)).toEqual(['trx0-ts2#1', 'trx1-ts2#1']);
  expect(analysis.channels.map(tracksOf)).toEqual([FOUR_TAPS, FOUR_TAPS]);
  expect(analysis.tracks.map((track) => track.counts().speech)).toEqual(Array(8).fill(80));
  expect(findingsOf(analysis)).toEqual(THE_FAULT);
});

test('two calls that hop over three carriers are followed', async () => {
  const analysis = await analyseCalls([
    { ...FAULTY, trx: 0, hopping: { trxs: 3, hsn: 21, maio: 0 }, cipher: cipher(1) },
    { ...CALL, trx: 1, hopping: { trxs: 3, hsn: 21, maio: 1 } },
  ]);
  expect(analysis.channels.map(tracksOf)).toEqual([FOUR_TAPS, FOUR_TAPS]);
  expect(analysis.tracks.map((track) => track.counts().speech)).toEqual(Array(8).fill(80));
  expect(findingsOf(analysis)).toEqual(THE_FAULT);
});

describe.each([1, 3, 4])('A5/%i', (algorithm) => {
  const call = { ...FAULTY, cipher: cipher(algorithm) };

  test('is deciphered with the key from RSL', async () => {
    const analysis = await analyseCalls(call);
    expect(findingsOf(analysis)).toEqual(THE_FAULT);
    expect(analysis.channels[0].cipher).toBe(`A5/${algorithm}`);
    expect(analysis.keyPackets).toHaveLength(1);
  });

  test("is one note without a key, and deciphered with the user's", async () => {
    const bare = { ...call, sources: ['gsmtap'] } as const;
    const { findings } = await analyseCalls(bare);
    expect(findings).toMatchObject([
      { rule: 'lchan-undecodable', message: expect.stringContaining('cipher key is missing') },
    ]);
    expect(findingsOf(await analyseCalls(bare, { lchans: [{ cipher: call.cipher }] }))).toEqual(THE_FAULT);
  });
});

describe('time', () => {
  test('the frame number wraps', async () => {
    const analysis = await analyseFrames(buildFrames([FAULTY], HYPERFRAME - 26 * 8));
    expect(findingsOf(analysis)).toEqual(THE_FAULT);
  });

  test.each([
    ['are all zero', () => 0],
    ['step back', (time) => (time > 0.5 ? time - 30 : time)],
    ['leap an hour', (time) => (time > 0.5 ? time + 3600 : time)],
  ])('sequence rules work where capture times %s', async (_, distort) => {
    const faulty = { ...CALL, faults: { mobile: omit(51), downlinkRtp: setMarker(70, false) } };
    for (const sources of [['rsl', 'trxd', 'rtp'], ['gsmtap', 'rtp'], ['rtp']] as const) {
      const frames = buildFrames([{ ...faulty, sources }]).map((frame) => ({ ...frame, time: distort(frame.time) }));
      const { findings, channels } = await analyseFrames(frames);
      expect(channels).toHaveLength(1);
      expect(findings.map(({ rule }) => rule).sort()).toEqual(['marker-missing', 'sid-update-missing']);
    }
  });

  test('a timestamp that leaps by hours at every packet costs no more than its packets', async () => {
    const leap = rewrite(0, Infinity, (packet) => (packet.timestamp = packet.sequence * 160 * 500_000));
    const { findings, tracks } = await analyseCalls({
      rate: 'full',
      uplink: 'talk 500',
      sources: ['rtp'],
      faults: { uplinkRtp: leap },
    });
    expect(findings.map(({ rule }) => rule)).toEqual(['rtp-timestamp']);
    expect(tracks[0].endTime).toBeLessThan(11);
  });

  test.each([
    ['in clear', undefined, 3600],
    ['in clear', undefined, -7],
    ['ciphered', cipher(3), 40],
    ['ciphered', cipher(1), -86_400],
  ])('air %s and A-bis come from two machines whose clocks differ', async (_, key, seconds) => {
    const call = { ...FAULTY, cipher: key };
    const air = buildFrames([{ ...call, sources: ['gsmtap'] }]).map((frame) => ({
      ...frame,
      time: frame.time + seconds,
    }));
    const analysis = await analyseFiles([toPcap(air), toPcap(buildFrames([{ ...call, sources: ['rsl', 'rtp'] }]))]);
    expect(analysis.channels.map(tracksOf)).toEqual([FOUR_TAPS]);
    expect(findingsOf(analysis)).toEqual(THE_FAULT);
  });
});

describe('alignment', () => {
  test('is only estimated where the bursts cannot be decoded, and the verdict says so', async () => {
    const frames = buildFrames([
      { ...CALL, sources: ['rsl', 'rtp'] },
      { ...CALL, sources: ['trxd'], cipher: cipher(1) },
    ]);
    const { channels, verdict } = await analyseFrames(frames);
    expect(channels[0].alignments.map(({ estimated }) => estimated)).toEqual([true, true]);
    expect(verdict.text).toMatch(/^The bursts cannot be decoded. In RTP: DTX is in use in both directions/);
  });

  test('joins each frame to itself, and gives its delay through the BTS', async () => {
    const { channels } = await analyseCalls({ ...CALL, sources: ['gsmtap', 'rtp'] });
    const [{ upstream, downstream, sources, estimated }] = channels[0].alignments;
    expect(estimated).toBe(false);
    expect([...sources].every((source, index) => upstream.kinds[source] === downstream.kinds[index])).toBe(true);
    expect(downstream.timeOf(20) - upstream.timeOf(sources[20])).toBeCloseTo(0.041, 2);
  });

  test('holds where the same sound is played again and again', async () => {
    const loop = Array.from({ length: 25 }, (_, index) => randomVoice(index).speech(2));
    let next = 0;
    const voice = { ...randomVoice(1), speech: () => loop[next++ % loop.length] };
    expect(findingsOf(await analyseCalls({ ...FAULTY, voice }))).toEqual(THE_FAULT);
  });
});

test('Osmux is followed through the wrap of its sequence number', async () => {
  const uplink = 'talk 600, pause 30, talk 600, pause 14';
  const analysis = await analyseCalls({ rate: 'full', uplink, sources: ['rsl', 'trxd', 'osmux'] });
  expect(tracksOf(analysis)).toEqual(['uplink air', 'uplink rtp']);
  expect(analysis.streams).toMatchObject([
    { transport: 'osmux', lost: 0, counts: { speech: 1200, sid_first: 2, sid_update: 6 } },
  ]);
  expect(findingsOf(analysis)).toEqual([]);
});

test('the legs of a call through a gateway are one call, and a fault that it passes on is one finding', async () => {
  const unmarked = setMarker(70, false);
  const analysis = await analyseCalls([
    {
      rate: 'full',
      timeslot: 1,
      uplink: SCRIPT,
      sources: ['rsl', 'rtp'],
      voice: randomVoice(9),
      faults: { uplinkRtp: unmarked },
    },
    { ...CALL, timeslot: 2, sources: ['rsl', 'rtp'] },
    {
      rate: 'full',
      timeslot: 3,
      start: 6,
      downlink: SCRIPT,
      sources: ['rsl', 'rtp'],
      voice: randomVoice(9),
      faults: { downlinkRtp: unmarked },
    },
  ]);
  expect(analysis.channels.map(({ timeslot, call }) => [timeslot, call])).toEqual([
    [1, 1],
    [3, 1],
    [2, 2],
  ]);
  expect(findingsOf(analysis)).toEqual(['marker-missing error uplink rtp']);
  expect(analysis.findings[0].consequences).toMatchObject([{ rule: 'marker-missing', onOtherLeg: true }]);
});

test("the user's direction turns a bare stream's cadence into a note", async () => {
  const call: CallScript = { ...CALL, sources: ['rtp'], faults: { gateway: omit(51) } };
  const analysis = await analyseCalls(call, { streams: [{ source: '192.0.2.10', direction: 'uplink' }] });
  expect(findingsOf(analysis)).toEqual(['sid-update-missing info downlink rtp']);
});

describe('recordings of the real osmo-bts', () => {
  test('a faulty mobile beside a conformant one, from bursts alone', async () => {
    const { channels, findings } = await analyseSample('bursts-ahs-faults.pcap.gz');
    expect(channels.map(({ label }) => label)).toEqual(['TS6.0 AHS', 'TS6.1 AHS']);
    expect(findings.map(({ rule, channel }) => `${channel.subchannel} ${rule}`)).toEqual([
      '0 onset-missing',
      '0 sid-update-missing',
      '0 sid-update-first-timing',
      '0 sid-first-missing',
      '0 sid-update-first-timing',
      '0 sid-update-period',
    ]);
  });

  test('between a conformant mobile and gateway, every fault is put down to the BTS and named', async () => {
    const { findings } = await analyseSample('trxd-v2.pcap.gz');
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(
      new Set(['dl-dtx-unsupported', 'frame-mismatch', 'frame-not-forwarded', 'marker-missing']),
    );
    expect(findings.filter(({ blame, knownCause }) => blame !== 'bts' || knownCause === null)).toEqual([]);
  });
});

// What the views make of the sample with four codecs.
import { beforeAll, expect, test } from 'vitest';
import { soundOf } from './audio/pcm';
import { exported, openSample } from './export/testing/open';
import { channelStatistics } from './statistics/channel-statistics';
import type { OpenCapture } from './types';

let open: OpenCapture;
beforeAll(async () => void (open = await openSample('scripted-mixed-codecs.pcap.gz')));

const uplinkOf = (codec: string, tap: string) =>
  open.analysis.tracks.find((track) => track.codec === codec && track.tap === tap && track.direction === 'uplink')!;
const levelOf = (samples: Float32Array) =>
  Math.sqrt(samples.reduce((sum, sample) => sum + sample ** 2, 0) / samples.length);

test.each(['GSM-FR', 'GSM-EFR'])('%s sounds alike on the air and in RTP, with noise in its pauses', async (codec) => {
  const [air, rtp] = await Promise.all(
    ['air', 'rtp'].map(async (tap) => {
      const track = uplinkOf(codec, tap);
      return (await soundOf(open, track, { from: track.startTime, to: track.startTime + 2 })).samples;
    }),
  );
  expect(air).toHaveLength(16_000);
  expect(rtp.subarray(0, 6400)).toEqual(air.subarray(0, 6400));
  const [speech, pause] = [air.subarray(0, 6400), air.subarray(8000, 12_000)].map(levelOf);
  expect(speech).toBeGreaterThan(0.01);
  expect(speech).toBeLessThan(0.1);
  expect(pause).toBeGreaterThan(0.0002);
  if (codec === 'GSM-FR') expect(pause).toBeLessThan(speech / 4);
});

test('FR gives the samples that libgsm 1.0.19 makes of the same frames', async () => {
  const track = uplinkOf('GSM-FR', 'rtp');
  const { samples } = await soundOf(open, track, { from: track.startTime, to: track.startTime + 1 });
  // The decoder has had a second of silence before, which leaves a trace of a few steps.
  const libgsm = [-8, -360, -16, -80, 680, 40, 720, 264, 96, -184, -112, 200, 8, -48, 0, -16];
  libgsm.forEach((expected, position) =>
    expect(Math.abs(samples[2400 + 50 * position] * 32_768 - expected)).toBeLessThanOrEqual(32),
  );
});

test('an export says why it has no sound', async () => {
  await expect(exported(open, { format: 'wav', track: uplinkOf('GSM-HR', 'air').id })).rejects.toThrow(
    'no sound for GSM-HR',
  );
  await expect(exported(open, { format: 'amr', track: uplinkOf('GSM-FR', 'air').id })).rejects.toThrow(
    '.amr file cannot hold',
  );
  const stored = await exported(open, { format: 'amr', track: uplinkOf('GSM-EFR', 'rtp').id });
  expect(stored.toString('latin1', 0, 7)).toBe('#!AMR\n\x3c');
});

test("the ladder has the codec's own primitives, and nothing of AMR", async () => {
  const finding = open.analysis.findings.find(({ rule }) => rule === 'sid-update-missing')!;
  const chart = String(await exported(open, { format: 'msc', finding: finding.id }));
  expect(chart).toContain('GsmL1_TchPlType_Fr (SID)');
  expect(chart).not.toMatch(/Amr|ONSET|SID_FIRST/);
});

test('the statistics count the interval of each codec, and no half SID as an erasure', () => {
  const summaries = open.analysis.channels.slice(1).map((channel) => {
    const rtp = channelStatistics(channel).tracks.find(
      ({ tap, direction }) => tap === 'rtp' && direction === 'uplink',
    )!;
    const usual = rtp.sidIntervals.find(({ afterUpdate }) => afterUpdate > 0);
    return [rtp.codec, usual?.periods, rtp.erasures.count];
  });
  expect(summaries).toEqual([
    ['GSM-FR', 24, 0],
    ['GSM-EFR', 24, 0],
    ['GSM-HR', 12, 0],
  ]);
});

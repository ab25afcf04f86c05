import { describe, expect, test } from 'vitest';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { CallScript, TimedFrame } from '../../samples/builder/call';
import { lose } from '../../samples/builder/faults';
import { udpFrame } from '../../samples/builder/network';
import { randomVoice, seededRandom } from '../../samples/builder/voice';
import { exported, openBytes, openCalls, openSample, trackOf } from '../export/testing/open';
import type { OpenCapture } from '../types';
import { soundOf } from './pcm';
import { planFrames } from './frame-plan';

const SCRIPT = 'talk 30, pause 12, talk 20';
const NO_DATA = '7c';
/** By frame type, with the header byte (RFC 4867 §5.3). */
const NARROWBAND_SIZES = [13, 14, 16, 18, 20, 21, 27, 32, 6];

async function framesOf(open: OpenCapture, trackName: string) {
  const file = await exported(open, { format: 'amr', track: trackOf(open, trackName).id });
  expect(file.toString('latin1', 0, 6)).toBe('#!AMR\n');
  const frames: string[] = [];
  for (let at = 6; at < file.length; at += frames.at(-1)!.length / 2) {
    frames.push(file.toString('hex', at, at + (NARROWBAND_SIZES[file[at] >> 3] ?? 1)));
  }
  return frames;
}

const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const levelOf = (samples: Float32Array) =>
  Math.sqrt(samples.reduce((sum, sample) => sum + sample ** 2, 0) / samples.length);

describe('the storage format', () => {
  test.each<[string, string, Partial<CallScript>]>([
    ['full-rate bursts', 'uplink air', {}],
    ['voice frames', 'uplink phy', { sources: ['rsl', 'voice'] }],
    ['octet-aligned RTP', 'uplink rtp', {}],
    ['bandwidth-efficient RTP', 'uplink rtp', { packing: 'bandwidth-efficient' }],
  ])('has the frames that were spoken, from %s', async (_, trackName, more) => {
    const spoken: string[] = [];
    const random = randomVoice(1);
    const speech = (mode: number) => {
      const bits = random.speech(mode);
      spoken.push(`24${hexOf(bits)}`);
      return bits;
    };
    const voice = { speech, noise: () => Uint8Array.of(0x12, 0x34, 0x56, 0x78, 0xa0) };
    const frames = await framesOf(
      await openCalls({ rate: 'full', uplink: SCRIPT, codecSet: [4], voice, ...more }),
      trackName,
    );

    // The last byte of a SID: three noise bits, STI, and mode 4 with its least significant bit first.
    const [first, update] = ['440000000002', '4412345678b2'];
    const pause = [first, NO_DATA, NO_DATA, update, ...Array(7).fill(NO_DATA), update];
    expect(frames.slice(0, 61)).toEqual([...spoken.slice(0, 30), ...pause, ...spoken.slice(30, 49)]);
  });

  test('leaves out a half-rate SID that an inhibit cancels, as RTP does', async () => {
    const open = await openCalls({ rate: 'half', uplink: SCRIPT });
    const air = await framesOf(open, 'uplink air');
    expect(air[41]).toBe(NO_DATA);
    expect(air.slice(0, 61)).toEqual((await framesOf(open, 'uplink rtp')).slice(0, 61));
  });

  test('picks its own circuit out of Osmux', async () => {
    const calls = [2, 3].map((timeslot): CallScript => ({
      rate: 'full',
      timeslot,
      uplink: 'talk 40',
      sources: ['rsl', 'trxd', 'osmux'],
    }));
    const open = await openCalls(...calls);
    expect((await framesOf(open, 'uplink rtp')).slice(0, 39)).toEqual(
      (await framesOf(open, 'uplink air')).slice(0, 39),
    );
  });

  test('reads RTP that came in IP fragments', async () => {
    const frames = buildFrames([{ rate: 'full', uplink: SCRIPT, sources: ['rtp'] }]);
    const inTwo = ({ time, bytes }: TimedFrame, id: number) =>
      [bytes.subarray(34, 50), bytes.subarray(50)].map((part, second) => {
        const fragment = Buffer.concat([bytes.subarray(0, 34), part]);
        [20 + part.length, id, second ? 2 : 0x2000].forEach((word, at) => fragment.writeUInt16BE(word, 16 + 2 * at));
        return { time, bytes: fragment };
      });
    const whole = await framesOf(await openBytes(toPcap(frames)), 'unknown rtp');
    expect(whole.filter((frame) => frame !== NO_DATA)).toHaveLength(53);
    expect(await framesOf(await openBytes(toPcap(frames.flatMap(inTwo))), 'unknown rtp')).toEqual(whole);
  });

  test('keeps the place of lost frames', async () => {
    const frames = await framesOf(
      await openCalls({ rate: 'full', uplink: SCRIPT, faults: { uplinkRtp: lose(10, 11) } }),
      'uplink rtp',
    );
    expect(frames.slice(9, 13).map((frame) => frame === NO_DATA)).toEqual([false, true, true, false]);
  });

  test('shortens a jump of hours to a minute', async () => {
    const track = trackOf(await openCalls({ rate: 'full', uplink: 'talk 40', sources: ['rtp'] }), 'unknown rtp');
    track.clock.anchor(20, 5 * 3600);
    expect(planFrames(track, { from: track.startTime, to: track.endTime }).frameCount).toBe(40 + 3000);
  });
});

describe("the real BTS's call", async () => {
  const open = await openSample('afs-faults.pcap.gz');
  const track = trackOf(open, 'uplink air');

  test('has speech in its talk-spurts and quiet noise, not silence, in its pauses', async () => {
    const speech = levelOf((await soundOf(open, track, { from: 3.6, to: 4.4 })).samples);
    const noise = levelOf((await soundOf(open, track, { from: 15.5, to: 16.5 })).samples);
    expect(speech).toBeGreaterThan(0.01);
    expect(noise).toBeGreaterThan(0.0001);
    expect(noise).toBeLessThan(speech / 10);
  });

  test('sounds in a stretch as it does in the whole WAV file', async () => {
    const wav = await exported(open, { format: 'wav' });
    const sampleCount = Math.round((track.endTime - track.startTime) * 50) * 160;
    expect(wav.toString('latin1', 0, 4) + wav.toString('latin1', 8, 16)).toBe('RIFFWAVEfmt ');
    expect([4, 24, 40].map((at) => wav.readUInt32LE(at))).toEqual([wav.length - 8, 8000, sampleCount * 2]);
    expect(wav.length).toBe(44 + sampleCount * 2);

    const { samples } = await soundOf(open, track, { from: track.startTime + 2.4, to: track.startTime + 3 });
    const difference = samples.map((sample, at) => sample - wav.readInt16LE(44 + 2 * (2.4 * 8000 + at)) / 32768);
    expect(samples).toHaveLength(4800);
    expect(levelOf(difference)).toBeLessThan(levelOf(samples) / 20);
  });
});

test('AMR-WB is stored under its own name and decoded at 16 kHz', async () => {
  const random = seededRandom(5);
  const bits = Array.from({ length: 30 }, () =>
    Uint8Array.from({ length: 32 }, (_, at) => (at < 31 ? random() * 256 : 0)),
  );
  const frames = bits.map((frame, sequence) => {
    const packet = Buffer.from([0x80, 97, 0, sequence, 0, 0, 0, 0, 1, 2, 3, 4, 0xf0, 0x14, ...frame]);
    packet.writeUInt32BE(sequence * 320, 4);
    return {
      time: sequence * 0.02,
      bytes: udpFrame({ address: '192.0.2.1', port: 4000 }, { address: '192.0.2.2', port: 4002 }, packet),
    };
  });
  const open = await openBytes(toPcap(frames));

  const stored = Buffer.concat([Buffer.from('#!AMR-WB\n'), ...bits.map((frame) => Uint8Array.of(0x14, ...frame))]);
  expect(await exported(open, { format: 'amr' })).toEqual(stored);
  const wav = await exported(open, { format: 'wav' });
  expect([wav.readUInt32LE(24), wav.length]).toEqual([16_000, 44 + 30 * 320 * 2]);
  expect(wav.subarray(44).some((byte) => byte !== 0)).toBe(true);
});

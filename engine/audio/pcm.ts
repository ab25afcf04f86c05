import type { Track } from '../../correlator/track';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import { decodedChunks } from './decoders';
import { planFrames } from './frame-plan';

/** Decoded and thrown away, so that a stretch starts with the speech history or the noise that a listener had. */
const WARM_UP_SECONDS = 1;
const FULL_SCALE = 32768;
const WAV_FORMAT_PCM = 1;
const MONO = 1;
const BYTES_PER_SAMPLE = 2;
const WAV_HEADER_BYTES = 44;
const LARGEST_WAV_DATA = 2 ** 32 - WAV_HEADER_BYTES;

export interface Sound {
  readonly sampleRate: number;
  /** From -1 to 1. */
  readonly samples: Float32Array<ArrayBuffer>;
}

function sampleRateOf({ codec }: Track): number {
  return Math.round(codecOf(codec).ticksPerFrame / PERIOD_SECONDS);
}

/** The samples of a span: how many there are, and the samples themselves piece by piece. */
function decodeSpan(
  open: OpenCapture,
  track: Track,
  span: TimeSpan,
): { count: number; chunks: AsyncIterable<Float32Array> } {
  const plan = planFrames(track, { from: span.from - WARM_UP_SECONDS, to: span.to });
  const warmUp = WARM_UP_SECONDS * sampleRateOf(track);
  const count = Math.max(0, plan.frameCount * codecOf(track.codec).ticksPerFrame - warmUp);
  return { count, chunks: skipping(warmUp, decodedChunks(open, plan)) };
}

async function* skipping(samplesToSkip: number, chunks: AsyncIterable<Float32Array>): AsyncGenerator<Float32Array> {
  for await (const samples of chunks) {
    yield samples.subarray(samplesToSkip);
    samplesToSkip = Math.max(0, samplesToSkip - samples.length);
  }
}

export async function soundOf(open: OpenCapture, track: Track, span: TimeSpan): Promise<Sound> {
  const { count, chunks } = decodeSpan(open, track, span);
  const samples = new Float32Array(count);
  let filled = 0;
  for await (const chunk of chunks) {
    samples.set(chunk, filled);
    filled += chunk.length;
  }
  return { sampleRate: sampleRateOf(track), samples };
}

/** A WAV file of 16-bit mono samples, piece by piece. */
export async function* wavChunks(open: OpenCapture, track: Track, span: TimeSpan): AsyncGenerator<Uint8Array> {
  const { count, chunks } = decodeSpan(open, track, span);
  const dataBytes = count * BYTES_PER_SAMPLE;
  if (dataBytes > LARGEST_WAV_DATA) throw new Error('The track is too long for a WAV file. Save it as .amr.');
  yield wavHeader(sampleRateOf(track), dataBytes);
  for await (const chunk of chunks) {
    const view = new DataView(new ArrayBuffer(chunk.length * BYTES_PER_SAMPLE));
    chunk.forEach((sample, index) => view.setInt16(index * BYTES_PER_SAMPLE, Math.round(sample * FULL_SCALE), true));
    yield new Uint8Array(view.buffer);
  }
}

function wavHeader(sampleRate: number, dataBytes: number): Uint8Array {
  const tag = (name: string): number[] => [...new TextEncoder().encode(name)];
  const uint16 = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
  const uint32 = (value: number): number[] => [...uint16(value), ...uint16(value >>> 16)];
  const chunk = (name: string, size: number): number[] => [...tag(name), ...uint32(size)];
  const format = [
    [uint16(WAV_FORMAT_PCM), uint16(MONO)],
    [uint32(sampleRate), uint32(sampleRate * BYTES_PER_SAMPLE)],
    [uint16(BYTES_PER_SAMPLE), uint16(BYTES_PER_SAMPLE * 8)],
  ].flat(2);
  const body = [...tag('WAVE'), ...chunk('fmt ', format.length), ...format, ...chunk('data', dataBytes)];
  return Uint8Array.from([...chunk('RIFF', body.length + dataBytes), ...body]);
}

// The samples of a track's frames, by the decoder that its codec names.
import decodeAiff from '@audio/decode-aiff';
import { decoder as amrDecoder } from '@audio/decode-amr';
import { readBits } from '../../dissectors/bytes';
import { FULL_RATE, SIGNATURE_BITS } from '../../dissectors/classic/codecs';
import { type SoundDecoder, whyNoSound } from '../../dissectors/codec';
import { codecOf } from '../../dissectors/known-codecs';
import type { OpenCapture } from '../types';
import { type FramePlan, writtenChunks } from './frame-plan';
import { FullRateWriter } from './full-rate-frames';
import { storageChunks } from './storage';

type Decoder = (open: OpenCapture, plan: FramePlan) => AsyncGenerator<Float32Array>;

const DECODERS: Record<SoundDecoder, Decoder> = { amr: decodeAmr, 'amr-12.2': decodeAmr, 'gsm-06.10': decodeFullRate };

/** The library keeps no state from one file to the next, so each starts with a second of the last. */
const OVERLAP_BYTES = 50 * FULL_RATE.frameBytes;
/** 8000 as the 80-bit float of AIFF. */
const AIFF_SAMPLE_RATE = [0x40, 0x0b, 0xfa, 0, 0, 0, 0, 0, 0, 0];

/** Throws if the codec has no sound. */
export function decodedChunks(open: OpenCapture, plan: FramePlan): AsyncGenerator<Float32Array> {
  const codec = codecOf(plan.track.codec);
  if (codec.sound === null) throw new Error(whyNoSound(codec) ?? '');
  return DECODERS[codec.sound](open, plan);
}

async function* decodeAmr(open: OpenCapture, plan: FramePlan): AsyncGenerator<Float32Array> {
  const amr = await amrDecoder();
  try {
    for await (const chunk of storageChunks(open, plan)) {
      const [samples] = amr.decode(chunk).channelData;
      if (samples) yield samples;
    }
  } finally {
    amr.free();
  }
}

async function* decodeFullRate(open: OpenCapture, plan: FramePlan): AsyncGenerator<Float32Array> {
  let overlap: number[] = [];
  for await (const chunk of writtenChunks(open, plan, new FullRateWriter(plan.track))) {
    if (chunk.length === 0) continue;
    const frames = [...overlap, ...withoutSignatures(chunk)];
    const [samples] = decodeAiff(aiffOf(frames)).channelData;
    yield samples.subarray((overlap.length / FULL_RATE.frameBytes) * FULL_RATE.ticksPerFrame);
    overlap = frames.slice(-OVERLAP_BYTES);
  }
}

/** The library reads a frame's parameters from its first bit, where RTP and libgsm have the signature. */
function withoutSignatures(frames: Uint8Array): Uint8Array {
  return frames.map((_, byte) => readBits(frames, 8 * byte + SIGNATURE_BITS, 8));
}

function aiffOf(frames: readonly number[]): Uint8Array {
  const tag = (name: string): number[] => [...new TextEncoder().encode(name)];
  const uint32 = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
  const chunk = (name: string, body: readonly number[]): number[] => [...tag(name), ...uint32(body.length), ...body];
  const [oneChannel, sixteenBits, noOffsetOrBlocks] = [
    [0, 1],
    [0, 16],
    [...uint32(0), ...uint32(0)],
  ];
  const frameCount = uint32(frames.length / FULL_RATE.frameBytes);
  const common = chunk('COMM', [...oneChannel, ...frameCount, ...sixteenBits, ...AIFF_SAMPLE_RATE, ...tag('GSM ')]);
  return Uint8Array.from(
    chunk('FORM', [...tag('AIFC'), ...common, ...chunk('SSND', [...noOffsetOrBlocks, ...frames])]),
  );
}

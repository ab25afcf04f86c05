import type { Codec, DtxSchedule } from '../codec';
import { FrameKind } from '../frame';
import { fingerprintOf, type FrameLayout } from './fingerprint';

export type AmrCodec = 'AMR' | 'AMR-WB';
export type Packing = 'octet-aligned' | 'bandwidth-efficient';

/** What an octet-aligned payload may hold besides, as bits of a set. */
export const enum PayloadOption {
  None = 0,
  /** RFC 4867 §4.4.2: a byte for each frame that has bits, after the table of contents. */
  Crc = 1,
  /** §4.4.4: the first byte of every frame, then the second of every frame, and so on. */
  RobustSorting = 2,
  /** §4.4.1: a second header byte tells how far apart the packet's frames are. */
  Interleaving = 4,
  /** TW-TS-006: the reserved bits are flags, which announce more bytes after the frame. */
  Extended = 8,
}

export const FRAME_TYPE_NO_DATA = 15;
/** A SID starts with its comfort-noise bits; the STI bit follows (TS 26.101 §4.2.3). */
export const SID_NOISE_BITS = 35;

export interface CodecTraits extends Codec, FrameLayout {
  readonly name: AmrCodec;
}

/** TS 26.093 §5.1.2.1. */
const SCHEDULE: DtxSchedule = {
  firstSid: FrameKind.SidFirst,
  update: FrameKind.SidUpdate,
  firstUpdate: 3,
  interval: 8,
  places: null,
  hasOnset: true,
};

function describe(
  own: FrameLayout & Pick<CodecTraits, 'name' | 'ticksPerFrame' | 'modeNames' | 'channels'>,
): CodecTraits {
  const codec: CodecTraits = {
    ...own,
    isAdaptive: true,
    dtx: SCHEDULE,
    isConcealedByBts: false,
    primitiveType: 'Amr',
    sound: 'amr',
    fingerprintOf: (kind, mode, frame) =>
      fingerprintOf(codec, kind === FrameKind.Speech ? mode : own.sidFrameType, frame, 0),
  };
  return codec;
}

export const NARROWBAND = describe({
  name: 'AMR',
  ticksPerFrame: 160,
  sidFrameType: 8,
  frameBits: Int16Array.of(95, 103, 118, 134, 148, 159, 204, 244, 39, -1, -1, -1, -1, -1, -1, 0),
  protectedBits: Int16Array.of(39, 49, 55, 55, 61, 67, 65, 81, 35, 0, 0, 0, 0, 0, 0, 0),
  modeNames: ['4.75', '5.15', '5.9', '6.7', '7.4', '7.95', '10.2', '12.2'],
  channels: { full: 'AFS', half: 'AHS' },
});

export const WIDEBAND = describe({
  name: 'AMR-WB',
  ticksPerFrame: 320,
  sidFrameType: 9,
  // Type 14 is SPEECH_LOST (TS 26.201).
  frameBits: Int16Array.of(132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0),
  protectedBits: Int16Array.of(54, 64, 72, 72, 72, 72, 72, 72, 72, 35, 0, 0, 0, 0, 0, 0),
  modeNames: ['6.6', '8.85', '12.65', '14.25', '15.85', '18.25', '19.85', '23.05', '23.85'],
  channels: {},
});

export function traitsOf(codec: AmrCodec): CodecTraits {
  return codec === 'AMR' ? NARROWBAND : WIDEBAND;
}

export function amrCodecOf(name: string): CodecTraits | undefined {
  return [NARROWBAND, WIDEBAND].find((codec) => codec.name === name);
}

// The three codecs from before AMR: FR (TS 46.010), EFR (TS 46.060) and HR (TS 46.020).
import type { Codec, DtxSchedule } from '../codec';
import { FrameKind, type Rate } from '../frame';
import {
  ENHANCED_CHECKED,
  ENHANCED_ORDER,
  FULL_RATE_ORDER,
  HALF_RATE_UNVOICED_ORDER,
  HALF_RATE_VOICED_ORDER,
} from './bit-order';
import { FrameBits } from './frame-bits';

export interface ClassicCodec extends Codec {
  readonly rate: Rate;
  readonly frameBytes: number;
  /** The first 4 bits of a frame (RFC 3551 §4.5.8, §4.5.9); null if it has none. */
  readonly signature: number | null;
  /** The bits that a CRC of the codec's own covers, besides the channel's. */
  readonly checkedPositions: readonly number[];
  /** The second is for unvoiced frames, where the codec sorts those otherwise. */
  readonly layouts: readonly FrameBits[];
  /** Wrong bits of the code word from which a SID is invalid, and from which it is speech. */
  readonly sidLimits: { readonly invalid: number; readonly speech: number };
  layoutOf(bytes: Uint8Array, start: number): FrameBits;
  /** Speech, a SID or an invalid SID, by the code word. */
  kindOf(bytes: Uint8Array, start: number): FrameKind;
}

export const SIGNATURE_BITS = 4;
/** The mode of every speech frame. */
export const ONLY_MODE = 0;

/** TS 46.031 and TS 46.081 §6.1.1. */
const FULL_RATE_LIMITS = { invalid: 2, speech: 16 };
/** The decoder of TS 46.006: `invalid` counts class 1 bits alone. */
const HALF_RATE_LIMITS = { invalid: 3, speech: 11 };
/** Bits 34 and 35 of an HR frame, which are both 0 if it is unvoiced. */
export const VOICING = { byte: 4, mask: 0x30 };

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** TS 46.012 §5.2: the upper two bits of each RPE pulse, but only the top one of the last nine. */
const FULL_RATE_CODE_WORD = range(0, 3).flatMap((subframe) =>
  range(0, 12).flatMap((pulse) => {
    const top = 57 + 56 * subframe + 3 * pulse;
    return subframe === 3 && pulse > 3 ? [top] : [top, top + 1];
  }),
);
/** TS 46.062 §5.3. */
const ENHANCED_CODE_WORD = [
  [45, 46],
  [48, 68],
  [94, 96],
  [98, 118],
  [148, 171],
  [196, 209],
  [212, 221],
].flatMap(([first, last]) => range(SIGNATURE_BITS + first, SIGNATURE_BITS + last));
/** TS 46.022 §5.3. */
const HALF_RATE_CODE_WORD = range(33, 111);
/** A SID whose voicing bits were lost is sorted as unvoiced, which scatters its code word. */
const SCATTERED_CODE_WORD = HALF_RATE_CODE_WORD.map(
  (position) => HALF_RATE_UNVOICED_ORDER[HALF_RATE_VOICED_ORDER.indexOf(position)],
);

/** TS 45.008 §8.3: the updates lie in the frames that the SUB measurements of each SACCH block use. */
function scheduleOf(interval: number, places: readonly number[]): DtxSchedule {
  return { firstSid: FrameKind.Sid, update: FrameKind.Sid, firstUpdate: interval, interval, places, hasOnset: false };
}

type OwnTraits = Omit<ClassicCodec, 'ticksPerFrame' | 'isAdaptive' | 'frameBytes' | 'fingerprintOf'>;

function describe(own: OwnTraits): ClassicCodec {
  return {
    ...own,
    ticksPerFrame: 160,
    isAdaptive: false,
    frameBytes: own.layouts[0].frameBytes,
    fingerprintOf: (kind, _mode, frame) => own.layoutOf(frame, 0).fingerprintOf(kind !== FrameKind.Speech, frame, 0),
  };
}

function onFullRate(
  layout: FrameBits,
): Pick<ClassicCodec, 'rate' | 'dtx' | 'layouts' | 'sidLimits' | 'layoutOf' | 'kindOf'> {
  return {
    rate: 'full',
    // From frame 52 of each 104.
    dtx: scheduleOf(24, [12]),
    layouts: [layout],
    sidLimits: FULL_RATE_LIMITS,
    layoutOf: () => layout,
    kindOf(bytes, start) {
      const errors = layout.codeWordErrors(bytes, start);
      if (errors >= FULL_RATE_LIMITS.speech) return FrameKind.Speech;
      return errors >= FULL_RATE_LIMITS.invalid ? FrameKind.SidInvalid : FrameKind.Sid;
    },
  };
}

export const FULL_RATE = describe({
  ...onFullRate(new FrameBits(33, FULL_RATE_ORDER, 182, FULL_RATE_CODE_WORD, 0)),
  name: 'GSM-FR',
  modeNames: ['13'],
  channels: { full: 'FR' },
  signature: 0xd,
  checkedPositions: [],
  // "rtp internal-uplink-ecu" of OsmoBTS, which has a concealment unit for this codec alone.
  isConcealedByBts: true,
  primitiveType: 'Fr',
  sound: 'gsm-06.10',
});

export const ENHANCED = describe({
  ...onFullRate(new FrameBits(31, ENHANCED_ORDER, 182, ENHANCED_CODE_WORD, 1)),
  name: 'GSM-EFR',
  modeNames: ['12.2'],
  channels: { full: 'EFR' },
  signature: 0xc,
  checkedPositions: ENHANCED_CHECKED,
  isConcealedByBts: false,
  primitiveType: 'Efr',
  sound: 'amr-12.2',
});

const VOICED = new FrameBits(14, HALF_RATE_VOICED_ORDER, 95, HALF_RATE_CODE_WORD, 1);
const UNVOICED = new FrameBits(14, HALF_RATE_UNVOICED_ORDER, 95, SCATTERED_CODE_WORD, 1);

function halfRateLayoutOf(bytes: Uint8Array, start: number): FrameBits {
  return bytes[start + VOICING.byte] & VOICING.mask ? VOICED : UNVOICED;
}

export const HALF_RATE = describe({
  name: 'GSM-HR',
  rate: 'half',
  modeNames: ['5.6'],
  channels: { half: 'HR' },
  // From frame 0 of each 52 on sub-channel 0, and from frame 14 on sub-channel 1.
  dtx: scheduleOf(12, [0, 3]),
  signature: null,
  checkedPositions: [],
  layouts: [VOICED, UNVOICED],
  sidLimits: HALF_RATE_LIMITS,
  layoutOf: halfRateLayoutOf,
  kindOf(bytes, start) {
    const layout = halfRateLayoutOf(bytes, start);
    if (layout.codedCodeWordErrors(bytes, start) < HALF_RATE_LIMITS.invalid) {
      return layout === VOICED ? FrameKind.Sid : FrameKind.SidInvalid;
    }
    return layout.codeWordErrors(bytes, start) < HALF_RATE_LIMITS.speech ? FrameKind.SidInvalid : FrameKind.Speech;
  },
  isConcealedByBts: false,
  primitiveType: 'Hr',
  sound: null,
});

/** EFR comes first, as each of its frames also passes for one of FR on the air. */
export const CLASSIC_CODECS: readonly ClassicCodec[] = [ENHANCED, FULL_RATE, HALF_RATE];

export function classicCodecOf(name: string): ClassicCodec | undefined {
  return CLASSIC_CODECS.find((codec) => codec.name === name);
}

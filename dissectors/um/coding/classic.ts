// The channel coding of TCH/FS, TCH/EFS and TCH/HS (TS 45.003 §3.1, §3.2), as the coder and the decoder share it.
import { bitAt, setBit } from '../../bytes';
import type { ClassicCodec } from '../../classic/codecs';
import type { Rate } from '../../frame';
import { joinBits } from './bits';
import { CLASSIC_FULL_RATE_CODE, CLASSIC_HALF_RATE_CODE, type ConvolutionalCode, convolve } from './codes';
import { CLASSIC_CRC, ENHANCED_CRC } from './parity';

export interface ClassicCoding {
  readonly code: ConvolutionalCode;
  /** For each class 1 bit, in the codec's order: its place in the input of the code. */
  readonly places: readonly number[];
  /** The places of the bits that the CRC covers, and that of the first of its own. */
  readonly checkedPlaces: readonly number[];
  readonly parityPlace: number;
}

/** Even bits fill the input from its start and odd ones from its end, so the most important lie where it is surest. */
const FULL_RATE_PLACES = Array.from({ length: 182 }, (_, bit) => (bit % 2 === 0 ? bit >> 1 : 184 - (bit >> 1)));
const HALF_RATE_PLACES = Array.from({ length: 95 }, (_, bit) => bit);

export const CLASSIC_CODINGS: Readonly<Record<Rate, ClassicCoding>> = {
  full: {
    code: CLASSIC_FULL_RATE_CODE,
    places: FULL_RATE_PLACES,
    checkedPlaces: FULL_RATE_PLACES.slice(0, 50),
    parityPlace: 91,
  },
  half: {
    code: CLASSIC_HALF_RATE_CODE,
    places: HALF_RATE_PLACES,
    checkedPlaces: HALF_RATE_PLACES.slice(73),
    parityPlace: 95,
  },
};

/** Room for the 65 bits of the longer CRC. */
const gathered = new Uint8Array(9);

function gather(bytes: Uint8Array, positions: readonly number[]): Uint8Array {
  for (let bit = 0; bit < positions.length; bit++) setBit(gathered, bit, bitAt(bytes, positions[bit]));
  return gathered;
}

/** The 3 parity bits of the code's input, which is packed. */
function channelParityOf({ checkedPlaces }: ClassicCoding, input: Uint8Array): number {
  return CLASSIC_CRC.of(gather(input, checkedPlaces), checkedPlaces.length);
}

/** The byte that follows a frame on its way to the channel coder; 0 for a codec without a CRC of its own. */
function codecParityOf({ checkedPositions }: ClassicCodec, frame: Uint8Array): number {
  return ENHANCED_CRC.of(gather(frame, checkedPositions), checkedPositions.length) ^ 0xff;
}

/** Without a `frame`, the bits are zero and the CRC is inverted, so that a receiver takes the frame for bad. */
export function codeClassic(codec: ClassicCodec, frame: Uint8Array | null): Uint8Array {
  const coding = CLASSIC_CODINGS[codec.rate];
  const { code, places, parityPlace } = coding;
  const checked = new Uint8Array(codec.frameBytes + 1);
  if (frame) checked.set([...frame.subarray(0, codec.frameBytes), codecParityOf(codec, frame)]);
  const bits = Uint8Array.from(codec.layoutOf(checked, 0).order, (position) => bitAt(checked, position));

  const packed = new Uint8Array(Math.ceil(code.inputBits / 8));
  places.forEach((place, bit) => setBit(packed, place, bits[bit]));
  const parity = frame ? channelParityOf(coding, packed) : 0;
  for (let bit = 0; bit < CLASSIC_CRC.width; bit++) {
    setBit(packed, parityPlace + bit, (parity >> (CLASSIC_CRC.width - 1 - bit)) & 1);
  }
  const input = Uint8Array.from({ length: code.inputBits }, (_, place) => bitAt(packed, place));
  return joinBits(convolve(code, input), bits.subarray(places.length));
}

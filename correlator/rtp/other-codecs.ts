import { type ClassicCodec, classicCodecOf, ENHANCED, FULL_RATE, HALF_RATE } from '../../dissectors/classic/codecs';
import { ClassicPayload } from '../../dissectors/classic/payload';
import type { PayloadFormat, RtpPacket } from '../../dissectors/events';

/** RFC 3551 §6. */
const STATIC_PAYLOAD_TYPES: Readonly<Record<number, string>> = {
  0: 'PCMU',
  3: 'GSM-FR',
  4: 'G723',
  8: 'PCMA',
  9: 'G722',
  10: 'L16',
  11: 'L16',
  13: 'CN',
  14: 'MPA',
  15: 'G728',
  18: 'G729',
  26: 'JPEG',
  31: 'H261',
  32: 'MPV',
  33: 'MP2T',
  34: 'H263',
};

/** RFC 4733 2.3. */
const TELEPHONE_EVENT_BYTES = 4;
/** The 6-bit header CRC of TS 25.415. */
const IU_UP_CRC_POLYNOMIAL = 0x2f;
/** Leaves room for comfort noise and damaged packets among the speech. */
const SHARE_THAT_MUST_FIT = 0.8;

/** TS 25.415 §6.6.3.8: a CRC-6 over the two header bytes leads the third. */
function isIuUp(bytes: Uint8Array): boolean {
  const header = (bytes[0] << 8) | bytes[1];
  let crc = 0;
  for (let bit = 15; bit >= 0; bit--) {
    const feedback = ((crc >> 5) ^ (header >> bit)) & 1;
    crc = ((crc << 1) & 0x3f) ^ (feedback ? IU_UP_CRC_POLYNOMIAL : 0);
  }
  return [0, 1, 14].includes(bytes[0] >> 4) && crc === bytes[2] >> 2;
}

const classicPayload = new ClassicPayload();

/** The snap length leaves only the length, and perhaps the first byte, to go by. */
function fitsCodec(codec: ClassicCodec, bytes: Uint8Array, length: number): boolean {
  const whole = new Uint8Array(length);
  whole[0] = (codec.signature ?? 0) << 4;
  whole.set(bytes);
  // Many payloads are a multiple of 14 bytes long.
  return (
    classicPayload.parse(codec, whole, 0, length) &&
    (classicPayload.format !== 'TS 101 318' || length === codec.frameBytes)
  );
}

/** RFC 4733 §2.3. HR comes last, as its frames may hold anything. */
const SIGNATURES: Readonly<Record<string, (payload: Uint8Array, length: number) => boolean>> = {
  'telephone-event': (bytes, length) => length === TELEPHONE_EVENT_BYTES && (bytes[1] & 0x40) === 0,
  [FULL_RATE.name]: (bytes, length) => bytes.length > 0 && fitsCodec(FULL_RATE, bytes, length),
  [ENHANCED.name]: (bytes, length) => bytes.length > 0 && fitsCodec(ENHANCED, bytes, length),
  'Iu-UP': isIuUp,
  [HALF_RATE.name]: (bytes, length) => fitsCodec(HALF_RATE, bytes, length),
};

/** Each frame of the codec names it, which outweighs what signalling says. */
export function hasSignature({ codec }: PayloadFormat): boolean {
  return (classicCodecOf(codec)?.signature ?? null) !== null;
}

/** The codec's frames are known, and none of the payloads is one. */
export function contradicts(format: PayloadFormat, packets: readonly RtpPacket[]): boolean {
  const codec = classicCodecOf(format.codec);
  const filled = packets.filter(({ start, end }) => end - start > 1);
  const fits = ({ bytes, start, end, missingBytes }: RtpPacket): boolean =>
    codec === undefined || fitsCodec(codec, bytes.subarray(start, end), end - start + missingBytes);
  return filled.length > 0 && !filled.some(fits);
}

/** DTMF and comfort noise go along with a speech codec. */
export function carriesNoSpeech({ codec }: PayloadFormat): boolean {
  return codec === 'telephone-event' || codec === 'CN';
}

/** Names a codec other than AMR. */
export function nameOfOtherCodec(payloadType: number, packets: readonly RtpPacket[]): string | null {
  if (payloadType in STATIC_PAYLOAD_TYPES) return STATIC_PAYLOAD_TYPES[payloadType];
  const fits = (name: string): boolean =>
    packets.filter(({ bytes, start, end, missingBytes }) =>
      SIGNATURES[name](bytes.subarray(start, end), end - start + missingBytes),
    ).length >
    packets.length * SHARE_THAT_MUST_FIT;
  return Object.keys(SIGNATURES).find(fits) ?? null;
}

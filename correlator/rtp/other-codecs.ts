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
/** TS 101 318 §5.2 sends just these bytes. */
const HALF_RATE_BYTES = 14;
/** By frame type: speech, invalid SID, SID, bad speech and no data. */
const HALF_RATE_FRAME_BYTES = new Map([
  [0, HALF_RATE_BYTES],
  [1, 0],
  [2, HALF_RATE_BYTES],
  [6, HALF_RATE_BYTES],
  [7, 0],
]);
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

/** RFC 5993 §5.2: an entry for each frame, then the frames. TW-TS-002 adds frame types, and flags in the entry. */
function isHalfRateWithEntries(bytes: Uint8Array, length: number): boolean {
  let expected = 0;
  for (const entry of bytes) {
    const frameType = (entry >> 4) & 7;
    if (!HALF_RATE_FRAME_BYTES.has(frameType)) return false;
    expected += 1 + (HALF_RATE_FRAME_BYTES.get(frameType) ?? 0);
    if (!(entry & 0x80)) break;
  }
  return length === expected;
}

/** RFC 4733 §2.3; RFC 3551 §4.5.8 and §4.5.9. */
const SIGNATURES: Readonly<Record<string, (payload: Uint8Array, length: number) => boolean>> = {
  'telephone-event': (bytes, length) => length === TELEPHONE_EVENT_BYTES && (bytes[1] & 0x40) === 0,
  'GSM-FR': (bytes, length) => length === 33 && bytes[0] >> 4 === 0xd,
  'GSM-EFR': (bytes, length) => length === 31 && bytes[0] >> 4 === 0xc,
  'Iu-UP': isIuUp,
  'GSM-HR': (bytes, length) => length === HALF_RATE_BYTES || isHalfRateWithEntries(bytes, length),
};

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

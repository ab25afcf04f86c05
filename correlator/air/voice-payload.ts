import { fingerprintOf } from '../../dissectors/amr/fingerprint';
import { NARROWBAND } from '../../dissectors/amr/modes';
import { AmrPayload, frameKindOf, PayloadFault } from '../../dissectors/amr/payload';
import type { Track } from '../track';
import { FRAME_BYTES } from './air-detail';

const payload = new AmrPayload();

/** Fills in an entry from the octet-aligned AMR payload that a PHY hands over. False if it is none. */
export function fillFromPayload(track: Track, index: number, bytes: Uint8Array, start: number, end: number): boolean {
  if (payload.parse(bytes, start, end, NARROWBAND, true) > PayloadFault.NonZeroPadding) return false;
  const frameType = payload.frameTypes[0];
  const bitOffset = start * 8 + payload.bitOffsets[0];
  track.kinds[index] = frameKindOf(NARROWBAND, frameType, payload.good[0] === 1, bytes, bitOffset);
  if (frameType < NARROWBAND.sidFrameType) track.modes[index] = frameType;
  track.fingerprints[index] = fingerprintOf(NARROWBAND, frameType, bytes, bitOffset);
  track.detail?.bitsOf(index).set(bytes.subarray(bitOffset / 8, Math.min(end, bitOffset / 8 + FRAME_BYTES)));
  return true;
}

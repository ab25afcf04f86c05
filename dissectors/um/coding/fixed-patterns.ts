// The fixed words of AMR frames (TS 45.003 §3.9, §3.10), in the order of transmission.
import type { Rate } from '../../frame';
import { bitsOf, repeatBits } from './bits';

/** What leads a speech frame, by index into the active codec set. */
export const SPEECH_IN_BAND: Readonly<Record<Rate, readonly Uint8Array[]>> = {
  full: ['00000000', '01011101', '10111010', '11100111'].map(bitsOf),
  half: ['0000', '1001', '1110', '0111'].map(bitsOf),
};

/** The same for DTX frames. ONSET and SID_FIRST_P2 are nothing but this word, repeated. */
export const DTX_IN_BAND: readonly Uint8Array[] = [
  '1111000011001010',
  '0001110101111100',
  '1100011000010001',
  '0010101110100111',
].map(bitsOf);

export const DTX_IN_BAND_BITS = 16;
const MARKER_BITS = 212;

export const SID_MARKER = repeatBits(bitsOf('010011110'), MARKER_BITS);
/** Marks a half-rate SID_UPDATE. */
export const INVERSE_SID_MARKER = SID_MARKER.map((bit) => bit ^ 1);
export const RATSCCH_MARKER = repeatBits(bitsOf('10010110001'), MARKER_BITS);

/** Where the RATSCCH marker starts in a frame's coded bits. */
export const RATSCCH_MARKER_START: Readonly<Record<Rate, number>> = { full: 0, half: DTX_IN_BAND_BITS };

/** An empty LAPDm frame starts with these octets; padding follows. */
export const FILL_FRAME_HEADER: readonly number[] = [0x03, 0x03, 0x01];

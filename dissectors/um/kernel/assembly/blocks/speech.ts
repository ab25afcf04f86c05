// Puts the bits of a decoded AMR frame in the order of RTP.
import { SPEECH_OCTETS } from '../../exchange';
import { gather, RUN_POSITIONS, Trellis } from './trellis';

const CRC_BITS = 6;

/** ../../tables/speech-modes.ts writes it. */
@unmanaged
export class SpeechMode {
  trellis: Trellis;
  inputBits: i32;
  /** The leading bits, which the CRC covers and follows. */
  protectedBits: i32;
  /** Masks of the frame: the bits that are decoded before the CRC, and those after it. */
  beforeCrc: usize;
  afterCrc: usize;
  /** The pairs of octets that hold uncoded bits, and 16 positions for each pair. */
  firstPair: i32;
  pairs: i32;
  positions: usize;
}

export function assembleSpeech(mode: SpeechMode, data: usize, window: usize, frame: usize): void {
  for (let octet = 0; octet < SPEECH_OCTETS; octet += 8) {
    const bits = load<u64>(data + octet);
    const later = bswap<u64>((bswap<u64>(bits) << CRC_BITS) | (u64(load<u8>(data + octet, 8)) >> (8 - CRC_BITS)));
    const before = bits & load<u64>(mode.beforeCrc + octet);
    store<u64>(frame + octet, before | (later & load<u64>(mode.afterCrc + octet)));
  }
  for (let pair = 0; pair < mode.pairs; pair++) {
    const target = frame + 2 * (mode.firstPair + pair);
    store<u16>(target, load<u16>(target) | i8x16.bitmask(gather(window, mode.positions + RUN_POSITIONS * pair)));
  }
}

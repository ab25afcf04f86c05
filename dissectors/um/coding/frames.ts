// From a frame's content to its coded bits, before interleaving.
import { SID_NOISE_BITS } from '../../amr/modes';
import type { Rate } from '../../frame';
import { joinBits, numberToBits, reverseOctet, unpackBits } from './bits';
import { COMFORT_NOISE_CODE, CONTROL_CODE, convolve, SPEECH_CODINGS } from './codes';
import { COMFORT_NOISE_CRC, CONTROL_OCTETS, FIRE_OCTETS, SPEECH_CRC, writeFireCode } from './parity';
import { DTX_IN_BAND, SPEECH_IN_BAND } from './fixed-patterns';

const LAPDM_PADDING = 0x2b;

/** Without a `frame`, the bits are zero and the CRC is inverted, so that a receiver takes the frame for bad. */
export function codeSpeech(rate: Rate, mode: number, frame: Uint8Array | null, inBand: number): Uint8Array {
  const coding = SPEECH_CODINGS[rate].at(mode);
  if (!coding) throw new RangeError(`A ${rate}-rate channel cannot carry AMR frame type ${mode}.`);
  const { frameBits, protectedBits, uncodedBits, code } = coding;
  const bits = frame ? unpackBits(frame, frameBits) : new Uint8Array(frameBits);
  const parity = numberToBits(frame ? SPEECH_CRC.of(frame, protectedBits) : 0, SPEECH_CRC.width);
  const codedBits = frameBits - uncodedBits;
  const input = joinBits(bits.subarray(0, protectedBits), parity, bits.subarray(protectedBits, codedBits));
  return joinBits(SPEECH_IN_BAND[rate][inBand], convolve(code, input), bits.subarray(codedBits));
}

export function codeComfortNoise(noise: Uint8Array, inBand: number): Uint8Array {
  const parity = numberToBits(COMFORT_NOISE_CRC.of(noise, SID_NOISE_BITS), COMFORT_NOISE_CRC.width);
  const input = joinBits(unpackBits(noise, SID_NOISE_BITS), parity);
  return joinBits(DTX_IN_BAND[inBand], convolve(COMFORT_NOISE_CODE, input));
}

/** A FACCH or SACCH block. Fewer than 23 octets are padded. */
export function codeControl(octets: ArrayLike<number>): Uint8Array {
  const block = new Uint8Array(CONTROL_OCTETS + FIRE_OCTETS);
  for (let index = 0; index < CONTROL_OCTETS; index++) block[index] = reverseOctet(octets[index] ?? LAPDM_PADDING);
  writeFireCode(block, block.subarray(CONTROL_OCTETS));
  return convolve(CONTROL_CODE, unpackBits(block, CONTROL_CODE.inputBits));
}

// Decodes and checks the coded blocks: speech, FACCH and comfort noise. `soft` is where the channel's soft bits start.
// Without `correct`, only a block without errors is decoded, which costs next to nothing when it fails.
import { FRAME_OCTETS, SPEECH_OCTETS } from '../../exchange';
import { Octets, readBits, reverseOctet } from '../bits';
import { ClassicCoding } from './classic';
import { fitsBy } from './evidence';
import { follow } from './follow';
import { CONTROL_OCTETS, Crc, passesFireCode } from './parity';
import { search } from './search';
import { assembleSpeech, SpeechMode } from './speech';
import { RateTables, TABLES } from './tables';
import { Outcome, Trellis } from './trellis';

/** The marker beside it has already shown what the block is. */
const COMFORT_NOISE_EVIDENCE = 14;
/** With this many bits to spare, half a speech frame still fits its code in spite of a few errors. */
const CHECKABLE_REDUNDANCY = 60;

/** Of the last block. All channels share it, so it must be taken at once. */
export const decoded = new Outcome();

function decode(trellis: Trellis, soft: usize, correct: bool): bool {
  if (follow(trellis, soft, decoded)) return true;
  if (correct) search(trellis, soft, decoded);
  return correct;
}

/** The CRC follows the bits that it covers. */
function passes(crc: Crc, coveredBits: i32): bool {
  return crc.of(decoded.data, coveredBits) === readBits(decoded.data, coveredBits, crc.width);
}

export function decodeSpeech(mode: SpeechMode, soft: usize, correct: bool, evidence: i32): bool {
  if (!decode(mode.trellis, soft, correct) || !passes(TABLES.speechCrc, mode.protectedBits)) return false;
  return fitsBy(mode.inputBits - TABLES.speechCrc.width + evidence, decoded, mode.trellis);
}

/** Enough bits were received to check the code by, and they do not fit it. */
export function rulesOutSpeech(mode: SpeechMode, soft: usize): bool {
  search(mode.trellis, soft, decoded);
  return decoded.observed >= mode.inputBits + CHECKABLE_REDUNDANCY && !fitsBy(mode.inputBits, decoded, mode.trellis);
}

/** Writes the speech frame that was just decoded, in RTP order. */
export function copySpeech(mode: SpeechMode, soft: usize, frame: Octets): void {
  assembleSpeech(mode, decoded.data.address, soft, frame.address);
  for (let octet = SPEECH_OCTETS; octet < FRAME_OCTETS; octet++) frame[octet] = 0;
}

/** The class 1 bits of FR, EFR or HR. The best fit does, however poor it is. */
export function decodeClassic(coding: ClassicCoding, soft: usize, correct: bool): bool {
  return decode(coding.trellis, soft, correct);
}

export function classicFitsBy(coding: ClassicCoding, evidence: i32): bool {
  return fitsBy(coding.places.count + evidence, decoded, coding.trellis);
}

/** Its 40 parity bits need no further evidence. */
export function decodeFacch(rate: RateTables, soft: usize, correct: bool): bool {
  return decode(rate.facch, soft, correct) && passesFireCode(decoded.data);
}

/** Writes the LAPDm frame that was just decoded, whose octets are sent least significant bit first. */
export function copyFacch(frame: Octets): void {
  for (let index = 0; index < CONTROL_OCTETS; index++) frame[index] = u8(reverseOctet(decoded.data[index]));
}

/** Leaves the noise bits at the start of the decoded data. */
export function decodeComfortNoise(rate: RateTables, soft: usize): bool {
  decode(rate.comfortNoise, soft, true);
  if (!passes(TABLES.noiseCrc, TABLES.noiseBits)) return false;
  return fitsBy(TABLES.noiseBits + COMFORT_NOISE_EVIDENCE, decoded, rate.comfortNoise);
}

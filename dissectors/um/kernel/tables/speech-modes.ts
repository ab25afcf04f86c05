import { setBit } from '../../../bytes';
import type { Rate } from '../../../frame';
import { SPEECH_CODINGS, type SpeechCoding } from '../../coding/codes';
import { SPEECH_IN_BAND } from '../../coding/fixed-patterns';
import { interleavingOf } from '../../coding/interleaving';
import { PUNCTURED } from '../../geometry';
import { SPEECH_OCTETS } from '../exchange';
import { writeTrellis } from './runs';
import type { TableWriter } from './table-writer';
import { trellisOf } from './trellis';

const PAIR_BITS = 16;

function writeMask(writer: TableWriter, from: number, end: number): number {
  const mask = new Uint8Array(SPEECH_OCTETS);
  for (let bit = from; bit < end; bit++) setBit(mask, bit, 1);
  return writer.table(Uint8Array, mask);
}

/** A `SpeechMode` of assembly/blocks/speech.ts. The uncoded bits are the last of `sent`. */
function writeSpeechMode(writer: TableWriter, coding: SpeechCoding, sent: Uint16Array): number {
  const { frameBits, protectedBits, uncodedBits, code } = coding;
  const codedBits = frameBits - uncodedBits;
  const firstPair = Math.floor(codedBits / PAIR_BITS);
  const pairs = uncodedBits === 0 ? 0 : Math.ceil(frameBits / PAIR_BITS) - firstPair;
  const positions = new Int16Array(pairs * PAIR_BITS).fill(PUNCTURED);
  for (let bit = codedBits; bit < frameBits; bit++) {
    // Lanes count from an octet's lowest bit, and a frame from its highest.
    positions[(bit - firstPair * PAIR_BITS) ^ 7] = sent[sent.length - frameBits + bit];
  }
  return writer.object({
    trellis: writeTrellis(writer, trellisOf(code, sent)),
    inputBits: code.inputBits,
    protectedBits,
    beforeCrc: writeMask(writer, 0, protectedBits),
    afterCrc: writeMask(writer, protectedBits, codedBits),
    firstPair,
    pairs,
    positions: writer.table(Int16Array, positions),
  });
}

/** The address of each AMR mode's, by frame type. */
export function writeSpeechModes(writer: TableWriter, rate: Rate): number[] {
  const sent = interleavingOf(rate).speech.subarray(SPEECH_IN_BAND[rate][0].length);
  return SPEECH_CODINGS[rate].map((coding) => writeSpeechMode(writer, coding, sent));
}

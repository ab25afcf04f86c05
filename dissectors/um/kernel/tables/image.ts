// All the kernel's tables, from the same descriptions that the encoder uses. The build writes them once.
import { SID_NOISE_BITS } from '../../../amr/modes';
import { countOnes } from '../../../bytes';
import type { Rate } from '../../../frame';
import { DUMMY_BURST, TRAINING_SEQUENCES } from '../../burst';
import { substitute } from '../../cipher/kasumi';
import { COMFORT_NOISE_CODE, CONTROL_CODE } from '../../coding/codes';
import { DTX_IN_BAND_BITS, FILL_FRAME_HEADER, SPEECH_IN_BAND } from '../../coding/fixed-patterns';
import { interleavingOf } from '../../coding/interleaving';
import { CLASSIC_CRC, COMFORT_NOISE_CRC, type Crc, ENHANCED_CRC, SPEECH_CRC } from '../../coding/parity';
import { TRAINING_BITS, TRAINING_START } from '../../geometry';
import { MAGNITUDES, TABLES_ADDRESS } from '../exchange';
import { writeClassicCoding } from './classic-codecs';
import { writeHalves } from './halves';
import { writeWordSet } from './pattern-sets';
import { writeTrellis } from './runs';
import { writeSpeechModes } from './speech-modes';
import { TableWriter } from './table-writer';
import { trellisOf } from './trellis';

/** Guesses at the log-likelihood, in bits, of one step of a soft bit. See assembly/blocks/evidence.ts. */
const SCALES = Array.from({ length: 16 }, (_, index) => 2 ** (1 - index / 2));

export interface TableImage {
  /** What the memory holds from `TABLES_ADDRESS` on. */
  readonly bytes: Uint8Array;
  /** The address of the `Tables` of assembly/blocks/tables.ts. */
  readonly root: number;
}

function writeRate(writer: TableWriter, rate: Rate): number {
  const { speech, facch, comfortNoise } = interleavingOf(rate);
  const modes = writeSpeechModes(writer, rate);
  return writer.object({
    inBand: writeWordSet(writer, SPEECH_IN_BAND[rate], speech),
    modeCount: modes.length,
    modes: writer.table(Int32Array, modes),
    facch: writeTrellis(writer, trellisOf(CONTROL_CODE, facch)),
    comfortNoise: writeTrellis(writer, trellisOf(COMFORT_NOISE_CODE, comfortNoise.subarray(DTX_IN_BAND_BITS))),
    classic: writeClassicCoding(writer, rate),
    ...writeHalves(writer, rate),
  });
}

/** The 26 bits from `start` on, the first lowest. */
function sampleOf(bits: Uint8Array, start: number): number {
  return bits.subarray(start, start + TRAINING_BITS).reduce((sample, bit, index) => sample | (bit << index), 0);
}

function writeTraining(writer: TableWriter): number {
  const samples = TRAINING_SEQUENCES.map((bits) => sampleOf(bits, 0));
  const distances = samples.flatMap((one, code) => samples.slice(0, code).map((other) => countOnes(one ^ other)));
  return writer.object({
    count: samples.length,
    sequences: writer.table(Int32Array, samples),
    distance: Math.min(...distances),
    dummyHead: sampleOf(DUMMY_BURST, 0),
    dummyMiddle: sampleOf(DUMMY_BURST, TRAINING_START),
  });
}

function writeCrc(writer: TableWriter, { width, polynomial, table }: Crc): number {
  return writer.object({ width, polynomial, table: writer.table(Int32Array, table) });
}

/** What a soft bit of each magnitude adds if it agrees. */
function worthsAt(scale: number): number[] {
  return Array.from({ length: MAGNITUDES }, (_, magnitude) => 1 - Math.log2(1 + 2 ** (-scale * magnitude)));
}

/** Half of KASUMI's FI is the XOR of a word for its nine bits and a word for its seven. */
function substitutionTables(): number[] {
  const byNine = Array.from({ length: 1 << 9 }, (_, nine) => substitute(nine, 0));
  const bySeven = Array.from({ length: 1 << 7 }, (_, seven) => substitute(0, seven) ^ substitute(0, 0));
  return [...byNine, ...bySeven];
}

export function tableImage(): TableImage {
  const writer = new TableWriter(TABLES_ADDRESS);
  const root = writer.object({
    fullRate: writeRate(writer, 'full'),
    halfRate: writeRate(writer, 'half'),
    training: writeTraining(writer),
    speechCrc: writeCrc(writer, SPEECH_CRC),
    noiseCrc: writeCrc(writer, COMFORT_NOISE_CRC),
    classicCrc: writeCrc(writer, CLASSIC_CRC),
    enhancedCrc: writeCrc(writer, ENHANCED_CRC),
    noiseBits: SID_NOISE_BITS,
    fillHeaderOctets: FILL_FRAME_HEADER.length,
    fillHeader: writer.table(Uint8Array, FILL_FRAME_HEADER),
    scaleCount: SCALES.length,
    scales: writer.table(Float64Array, SCALES),
    worths: writer.table(Float64Array, SCALES.flatMap(worthsAt)),
    substitutions: writer.table(Int16Array, substitutionTables()),
  });
  return { bytes: writer.image(), root };
}

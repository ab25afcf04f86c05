// The fixed patterns that the even and the odd half of a period may hold.
import type { Rate } from '../../../frame';
import { everyOtherBit, joinBits, repeatBits } from '../../coding/bits';
import {
  DTX_IN_BAND,
  INVERSE_SID_MARKER,
  RATSCCH_MARKER,
  RATSCCH_MARKER_START,
  SID_MARKER,
  SPEECH_IN_BAND,
} from '../../coding/fixed-patterns';
import { interleavingOf } from '../../coding/interleaving';
import { burstsPerPeriod } from '../../multiframe';
import { Content, NO_INDEX } from '../exchange';
import { writePatternSet, writeWordSet } from './pattern-sets';
import type { TableWriter } from './table-writer';

interface PatternDescription {
  readonly content: Content;
  /** What is expected of the start of the half. Those before `from` are not compared. */
  readonly bits: Uint8Array;
  readonly from: number;
  /** The share of them that may be wrong. */
  readonly tolerance: number;
  /** The in-band index that the pattern itself stands for. */
  readonly index: number;
  /** By index: the in-band word that leads the pattern. */
  readonly leadingWords: readonly Uint8Array[];
}

/** However few bits were received, they must agree by this many standard deviations: once in 10⁹ for noise. */
const DEVIATIONS = 6;
/** The share of wrong bits halfway between a clean marker and noise. */
const MARKER_TOLERANCE = 1 / 4;
/** Less, because coded bits may be sparse. */
const BLANK_TOLERANCE = 1 / 8;

function pattern(content: Content, bits: Uint8Array, more: Partial<PatternDescription> = {}): PatternDescription {
  return { content, bits, from: 0, tolerance: MARKER_TOLERANCE, index: NO_INDEX, leadingWords: [], ...more };
}

/** The most wrong bits, by the number of bursts received. */
function limitsOf({ bits, from, tolerance }: PatternDescription, bursts: number): number[] {
  return Array.from({ length: bursts }, (_, index) => {
    const compared = ((index + 1) / bursts) * (bits.length - from);
    return Math.floor(Math.min(tolerance * compared, (compared - DEVIATIONS * Math.sqrt(compared)) / 2));
  });
}

/** A `HalfLayout` of assembly/blocks/tables.ts. */
function writeLayout(
  writer: TableWriter,
  rate: Rate,
  positions: Uint16Array,
  descriptions: readonly PatternDescription[],
): number {
  const bitPatterns = descriptions.map((each) => ({ ...each, limits: limitsOf(each, burstsPerPeriod(rate)) }));
  const meanings = descriptions.map(({ content, index, leadingWords }) =>
    writer.object({
      content,
      index,
      leadingWords: leadingWords.length === 0 ? 0 : writeWordSet(writer, leadingWords, positions),
    }),
  );
  return writer.object({
    patterns: writePatternSet(writer, bitPatterns, positions),
    meanings: writer.table(Int32Array, meanings),
  });
}

/** `share` gives the bits of an in-band word and marker that this half holds. */
function markerPattern(content: Content, share: (frame: Uint8Array) => Uint8Array): PatternDescription {
  const marker = content === Content.Marker ? SID_MARKER : INVERSE_SID_MARKER;
  const leadingWords = DTX_IN_BAND.map(share);
  return pattern(content, share(joinBits(DTX_IN_BAND[0], marker)), { from: leadingWords[0].length, leadingWords });
}

function repeatedPatterns(length: number): PatternDescription[] {
  return DTX_IN_BAND.map((word, index) => pattern(Content.RepeatedInBand, repeatBits(word, length), { index }));
}

function blankPatterns(length: number, from: number): PatternDescription[] {
  const more = { from, tolerance: BLANK_TOLERANCE };
  return [0, 1].map((bit) => pattern(Content.Blank, new Uint8Array(length).fill(bit), more));
}

function ratscchPattern(rate: Rate): PatternDescription {
  const start = RATSCCH_MARKER_START[rate];
  const frame = joinBits(new Uint8Array(start), RATSCCH_MARKER);
  const bits = rate === 'full' ? frame.filter((_, index) => index % 8 < 4) : everyOtherBit(frame, 0);
  return pattern(Content.Ratscch, bits, { from: start / 2 });
}

function markerPatterns(rate: Rate, parity: number, length: number): PatternDescription[] {
  if (rate === 'full') return [markerPattern(Content.Marker, (frame) => frame)];
  const shares = [(frame: Uint8Array): Uint8Array => everyOtherBit(frame, parity)];
  // Another reading of the standard has an inhibit hold the first bits of the frame, not its odd ones.
  if (parity === 1) shares.push((frame) => frame.subarray(0, length));
  return shares.flatMap((share) => [markerPattern(Content.Marker, share), markerPattern(Content.InverseMarker, share)]);
}

export function writeHalves(writer: TableWriter, rate: Rate): { even: number; odd: number } {
  const { evenHalf, oddHalf } = interleavingOf(rate);
  const { length } = evenHalf;
  const blanks = blankPatterns(length, SPEECH_IN_BAND[rate][0].length / 2);
  const even = [...markerPatterns(rate, 0, length), ...blanks, ratscchPattern(rate)];
  if (rate === 'half') even.push(...repeatedPatterns(length));
  const odd = [...markerPatterns(rate, 1, length), ...repeatedPatterns(length), ...blanks];
  return { even: writeLayout(writer, rate, evenHalf, even), odd: writeLayout(writer, rate, oddHalf, odd) };
}

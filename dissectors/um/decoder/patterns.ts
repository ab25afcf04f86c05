// The fixed patterns that the even and the odd half of a period may hold.
import type { Rate } from '../../frame';
import { STORED_PERIOD } from '../burst';
import { everyOtherBit, joinBits, repeatBits } from '../coding/bits';
import {
  DTX_IN_BAND,
  INVERSE_SID_MARKER,
  RATSCCH_MARKER,
  RATSCCH_MARKER_START,
  SID_MARKER,
  SPEECH_IN_BAND,
} from '../coding/fixed-patterns';
import { interleavingOf } from '../coding/interleaving';

export const enum Content {
  /** Coded bits, noise or nothing. */
  Other,
  /** All zeros or all ones. */
  Blank,
  /** Even: SID_FIRST or its P1. Odd: a full-rate SID_UPDATE, the end of a P1, or SID_UPDATE_INH. */
  Marker,
  /** Half rate only. Even: SID_UPDATE. Odd: its end, or SID_FIRST_INH. */
  InverseMarker,
  /** Even: SID_FIRST_P2. Odd: ONSET. */
  RepeatedInBand,
  Ratscch,
}

export const NO_INDEX = -1;

/** A stored period's hard bits are packed 32 to a word: eight words of soft bits, each moved up by one more bit. */
export const PACKED_WORDS = STORED_PERIOD / 32;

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

export interface Pattern extends PatternDescription {
  /** Packed: the expected bits of the period, and which of them are compared. */
  readonly expected: Int32Array;
  readonly mask: Int32Array;
}

export interface HalfLayout {
  readonly positions: Uint16Array;
  readonly patterns: readonly Pattern[];
}

/** The share of wrong bits halfway between a clean marker and noise. */
const MARKER_TOLERANCE = 1 / 4;
/** Less, because coded bits may be sparse. */
const BLANK_TOLERANCE = 1 / 8;

function pattern(content: Content, bits: Uint8Array, more: Partial<PatternDescription> = {}): PatternDescription {
  return { content, bits, from: 0, tolerance: MARKER_TOLERANCE, index: NO_INDEX, leadingWords: [], ...more };
}

function layoutOf(positions: Uint16Array, descriptions: readonly PatternDescription[]): HalfLayout {
  const patterns = descriptions.map((description) => {
    const expected = new Int32Array(PACKED_WORDS);
    const mask = new Int32Array(PACKED_WORDS);
    for (let bit = description.from; bit < description.bits.length; bit++) {
      const position = positions[bit];
      const place = 8 * (position & 3) + ((position >> 2) & 7);
      expected[position >> 5] |= description.bits[bit] << place;
      mask[position >> 5] |= 1 << place;
    }
    return { ...description, expected, mask };
  });
  return { positions, patterns };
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

function buildLayouts(rate: Rate): [even: HalfLayout, odd: HalfLayout] {
  const { evenHalf, oddHalf } = interleavingOf(rate);
  const { length } = evenHalf;
  const blanks = blankPatterns(length, SPEECH_IN_BAND[rate][0].length / 2);
  const even = [...markerPatterns(rate, 0, length), ...blanks, ratscchPattern(rate)];
  if (rate === 'half') even.push(...repeatedPatterns(length));
  const odd = [...markerPatterns(rate, 1, length), ...repeatedPatterns(length), ...blanks];
  return [layoutOf(evenHalf, even), layoutOf(oddHalf, odd)];
}

const built: Partial<Record<Rate, [HalfLayout, HalfLayout]>> = {};

export function halfLayoutsOf(rate: Rate): [even: HalfLayout, odd: HalfLayout] {
  return (built[rate] ??= buildLayouts(rate));
}

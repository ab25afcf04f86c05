// Recognises the fixed patterns that the even and the odd half of a period may hold, each half by itself.
import type { Rate } from '../../frame';
import { STORED_BURST } from '../burst';
import { everyOtherBit, joinBits, repeatBits } from '../coding/bits';
import { interleavingOf } from '../coding/interleaving';
import {
  DTX_IN_BAND,
  INVERSE_SID_MARKER,
  RATSCCH_MARKER,
  RATSCCH_MARKER_START,
  SID_MARKER,
  SPEECH_IN_BAND,
} from '../coding/words';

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

export interface Pattern {
  readonly content: Content;
  /** What is expected of the half, of which the bits `from` up to `to` are compared. */
  readonly bits: Uint8Array;
  readonly from: number;
  readonly to: number;
  /** The share of them that may be wrong. */
  readonly tolerance: number;
  /** The in-band index that the pattern itself stands for. */
  readonly index: number;
  /** By index: the in-band word that leads the pattern. */
  readonly leadingWords: readonly Uint8Array[];
}

export interface HalfLayout {
  readonly positions: Uint16Array;
  readonly patterns: readonly Pattern[];
}

const MARKER_TOLERANCE = 1 / 4;
/** Less, because coded bits may be sparse. */
const BLANK_TOLERANCE = 1 / 8;
/** However few bits were received, they must agree by this many standard deviations: once in 10⁹ for noise. */
const DEVIATIONS = 6;
/** Comparison stops once the errors are this far beyond the tolerance so far. */
const ERROR_HEAD_START = 8;

function pattern(content: Content, bits: Uint8Array, more: Partial<Pattern> = {}): Pattern {
  return {
    content,
    bits,
    from: 0,
    to: bits.length,
    tolerance: MARKER_TOLERANCE,
    index: NO_INDEX,
    leadingWords: [],
    ...more,
  };
}

/** `share` gives the bits of an in-band word and marker that this half holds. */
function markerPattern(content: Content, share: (frame: Uint8Array) => Uint8Array): Pattern {
  const marker = content === Content.Marker ? SID_MARKER : INVERSE_SID_MARKER;
  const leadingWords = DTX_IN_BAND.map(share);
  return pattern(content, share(joinBits(DTX_IN_BAND[0], marker)), { from: leadingWords[0].length, leadingWords });
}

function repeatedPatterns(length: number): Pattern[] {
  return DTX_IN_BAND.map((word, index) => pattern(Content.RepeatedInBand, repeatBits(word, length), { index }));
}

function blankPatterns(length: number, from: number): Pattern[] {
  const more = { from, tolerance: BLANK_TOLERANCE };
  return [0, 1].map((bit) => pattern(Content.Blank, new Uint8Array(length).fill(bit), more));
}

function ratscchPattern(rate: Rate): Pattern {
  const start = RATSCCH_MARKER_START[rate];
  const frame = joinBits(new Uint8Array(start), RATSCCH_MARKER);
  const bits = rate === 'full' ? frame.filter((_, index) => index % 8 < 4) : everyOtherBit(frame, 0);
  return pattern(Content.Ratscch, bits, { from: start / 2 });
}

function markerPatterns(rate: Rate, parity: number, length: number): Pattern[] {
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
  return [
    { positions: evenHalf, patterns: even },
    { positions: oddHalf, patterns: [...markerPatterns(rate, 1, length), ...repeatedPatterns(length), ...blanks] },
  ];
}

const built: Partial<Record<Rate, [HalfLayout, HalfLayout]>> = {};

export function halfLayoutsOf(rate: Rate): [even: HalfLayout, odd: HalfLayout] {
  return (built[rate] ??= buildLayouts(rate));
}

/** The index of the word that agrees best with the soft bits at the first positions. */
export function closestWord(
  words: readonly Uint8Array[],
  soft: Int8Array,
  positions: Uint16Array,
  shift: number,
): number {
  let best = NO_INDEX;
  let bestScore = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    let score = 0;
    for (let bit = 0; bit < word.length; bit++) score += soft[positions[bit] + shift] * (1 - 2 * word[bit]);
    if (score <= bestScore) continue;
    best = index;
    bestScore = score;
  }
  return best;
}

/** One half of one period of a channel. Reused. */
export class Half {
  content = Content.Other;
  /** The in-band index that it carries. */
  index = NO_INDEX;
  errors = 0;
  private found: Pattern | null = null;

  constructor(
    private readonly layout: HalfLayout,
    private readonly shift: number,
  ) {}

  clear(): void {
    this.content = Content.Other;
    this.index = NO_INDEX;
    this.errors = 0;
    this.found = null;
  }

  classify(soft: Int8Array): Content {
    this.clear();
    const { patterns, positions } = this.layout;
    let found: Pattern | null = null;
    for (const candidate of patterns) {
      const errors = this.errorsAgainst(candidate, soft);
      if (errors < 0 || (found && errors >= this.errors)) continue;
      found = candidate;
      this.errors = errors;
      if (errors === 0) break;
    }
    if (!found) return Content.Other;
    this.found = found;
    this.index = found.index === NO_INDEX ? closestWord(found.leadingWords, soft, positions, this.shift) : found.index;
    return (this.content = found.content);
  }

  /** Adds the wrong bits of the pattern that was found to `errors`, by slot without the shift. */
  countErrors(soft: Int8Array, errors: Uint8Array): void {
    if (!this.found || this.errors === 0) return;
    const { bits, from, to } = this.found;
    for (let bit = from; bit < to; bit++) {
      const position = this.layout.positions[bit];
      if (soft[position + this.shift] * (1 - 2 * bits[bit]) < 0) errors[Math.floor(position / STORED_BURST)]++;
    }
  }

  /** Negative if the pattern is not there. */
  private errorsAgainst({ bits, from, to, tolerance }: Pattern, soft: Int8Array): number {
    const { positions } = this.layout;
    const { shift } = this;
    let observed = 0;
    let errors = 0;
    for (let bit = from; bit < to; bit++) {
      const value = soft[positions[bit] + shift];
      if (value === 0) continue;
      observed++;
      errors += (value >>> 31) ^ bits[bit];
      if (errors > ERROR_HEAD_START + tolerance * observed) return -1;
    }
    const limit = Math.min(tolerance * observed, (observed - DEVIATIONS * Math.sqrt(observed)) / 2);
    return observed > 0 && errors <= limit ? errors : -1;
  }
}

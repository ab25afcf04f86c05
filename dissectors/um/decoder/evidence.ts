// A Viterbi decoder finds some code word in any input, and one in 64 of those passes the CRC of a speech frame. So a
// frame counts only if it fits its soft bits better than chance would allow. Evidence is measured in bits: random
// input fits that well with a probability below 2^-evidence (a Chernoff bound, times the number of valid frames).
import type { TrellisDecoder } from '../kernel/trellis-decoder';
import type { Trellis } from '../kernel/trellis';

const MAGNITUDES = 129;
/** Guesses at the log-likelihood, in bits, of one step of a soft bit. The bound holds for each. */
const SCALES = Array.from({ length: 16 }, (_, index) => 2 ** (1 - index / 2));

const histogram = new Int32Array(MAGNITUDES);
let worthByScale: Float64Array[] | undefined;

function entropy(share: number): number {
  return share === 0 ? 0 : -share * Math.log2(share) - (1 - share) * Math.log2(1 - share);
}

/** What a soft bit of each magnitude adds if it agrees. */
function worthAt(scale: number): Float64Array {
  return new Float64Array(MAGNITUDES).map((_, magnitude) => 1 - Math.log2(1 + 2 ** (-scale * magnitude)));
}

function softFit(decoder: TrellisDecoder, trellis: Trellis, shift: number): number {
  const { window, errorWeight } = decoder;
  histogram.fill(0);
  for (const position of trellis.positions) histogram[Math.abs(window[position + shift])]++;

  worthByScale ??= SCALES.map(worthAt);
  let best = 0;
  for (let index = 0; index < SCALES.length; index++) {
    const worth = worthByScale[index];
    let fit = -SCALES[index] * errorWeight;
    for (let magnitude = 1; magnitude < MAGNITUDES; magnitude++) fit += histogram[magnitude] * worth[magnitude];
    best = Math.max(best, fit);
  }
  return best;
}

/** Whether the last decoding fits by `bits`: the bits that a sender may choose, plus the evidence that is asked for. */
export function fitsBy(bits: number, decoder: TrellisDecoder, trellis: Trellis, shift: number): boolean {
  const { observed, errors } = decoder;
  if (observed < bits) return false;
  const hardFit = observed * (1 - entropy(errors / observed));
  return hardFit >= bits || softFit(decoder, trellis, shift) >= bits;
}

// A Viterbi decoder finds some code word in any input, and one in 64 of those passes the CRC of a speech frame. So a
// frame counts only if it fits its soft bits better than chance would allow. Evidence is measured in bits: random
// input fits that well with a probability below 2^-evidence (a Chernoff bound, times the number of valid frames).
import type { LoadedTrellis } from '../kernel/load-trellis';
import { MAGNITUDES, type TrellisDecoder } from '../kernel/trellis-decoder';
import { copyToKernel } from '../kernel/wasm';

/** Guesses at the log-likelihood, in bits, of one step of a soft bit. The bound holds for each. */
const SCALES = Array.from({ length: 16 }, (_, index) => 2 ** (1 - index / 2));

/** By scale: the address of its table in the kernel. */
let worthTables: number[] | undefined;
/** The scale that sufficed last. It is tried first, as a source keeps its scale. */
let usualScale = 0;

function entropy(share: number): number {
  return -share * Math.log2(share) - (1 - share) * Math.log2(1 - share);
}

/** What a soft bit of each magnitude adds if it agrees. */
function loadWorthsAt(scale: number): number {
  const worths = new Float64Array(MAGNITUDES).map((_, magnitude) => 1 - Math.log2(1 + 2 ** (-scale * magnitude)));
  return copyToKernel(Float64Array, worths);
}

function fitsSoftly(bits: number, decoder: TrellisDecoder, trellis: LoadedTrellis): boolean {
  worthTables ??= SCALES.map(loadWorthsAt);
  decoder.countMagnitudes(trellis);
  for (let turn = 0; turn < SCALES.length; turn++) {
    const index = (usualScale + turn) % SCALES.length;
    if (decoder.weighMagnitudes(worthTables[index]) - SCALES[index] * decoder.errorWeight < bits) continue;
    usualScale = index;
    return true;
  }
  return false;
}

/** Whether the last decoding fits by `bits`: the bits that a sender may choose, plus the evidence that is asked for. */
export function fitsBy(bits: number, decoder: TrellisDecoder, trellis: LoadedTrellis): boolean {
  const { observed, errors } = decoder;
  if (observed < bits) return false;
  if (errors === 0) return true;
  return observed * (1 - entropy(errors / observed)) >= bits || fitsSoftly(bits, decoder, trellis);
}

// A Viterbi decoder finds some code word in any input, and one in 64 of those passes the CRC of a speech frame. So a
// frame counts only if it fits its soft bits better than chance would allow. Evidence is measured in bits: random
// input fits that well with a probability below 2^-evidence (a Chernoff bound, times the number of valid frames).
import { MAGNITUDES } from '../../exchange';
import { countMagnitudes, weighMagnitudes } from './search';
import { TABLES } from './tables';
import { Outcome, Trellis } from './trellis';

/** The scale of the soft bits that sufficed last. It is tried first, as a source keeps its scale. */
let usualScale = 0;

function entropy(share: f64): f64 {
  return -share * Math.log2(share) - (1 - share) * Math.log2(1 - share);
}

/** The bound holds for every guess at the scale, so one that it passes with is enough. */
function fitsSoftly(bits: i32, outcome: Outcome, trellis: Trellis): bool {
  countMagnitudes(trellis);
  for (let turn = 0; turn < TABLES.scaleCount; turn++) {
    const index = (usualScale + turn) % TABLES.scaleCount;
    const worth = weighMagnitudes(TABLES.worths + index * MAGNITUDES * sizeof<f64>());
    if (worth - TABLES.scales[index] * outcome.errorWeight < bits) continue;
    usualScale = index;
    return true;
  }
  return false;
}

/** Whether the last decoding fits by `bits`: the bits that a sender may choose, plus the evidence that is asked for. */
export function fitsBy(bits: i32, outcome: Outcome, trellis: Trellis): bool {
  const observed = outcome.observed;
  if (observed < bits) return false;
  if (outcome.errors === 0) return true;
  return observed * (1 - entropy(f64(outcome.errors) / observed)) >= bits || fitsSoftly(bits, outcome, trellis);
}

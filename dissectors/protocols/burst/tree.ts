import { BurstAt, differences, hardBit, nearestTrainingCode, trainingErrors } from '../../normal-burst';
import { field, type Field, protocol, text, uint } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { DUMMY_BURST } from '../../um/burst';
import { BURST_BITS } from '../../um/geometry';
import { BURST } from './protocol';

const FLAG = { valueNames: ['not stolen', 'stolen for FACCH'] };

export const BURST_FIELDS = {
  burst: protocol('burst', 'Normal burst', 'The 148 bits of one timeslot, still ciphered. Soft bits are rounded.'),
  tail: text('burst.tail', 'Tail bits'),
  data: text('burst.data', 'Data bits', 'Each of the two runs of 57, as a text of 0 and 1.'),
  lowerFlag: field('boolean', 'burst.hl', 'Stealing flag hl', 0, { ...FLAG, help: 'Speaks for the odd data bits.' }),
  training: text('burst.training', 'Training sequence'),
  upperFlag: field('boolean', 'burst.hu', 'Stealing flag hu', 0, { ...FLAG, help: 'Speaks for the even data bits.' }),
  code: uint('burst.tsc', 'Training sequence code', 0, { help: 'That of set 1 which the bits fit. Absent in noise.' }),
  codeErrors: uint('burst.tsc_errors', 'Wrong training bits', 0, { help: 'Against the nearest sequence of set 1.' }),
  isDummy: field('boolean', 'burst.dummy', 'Dummy burst', 0),
};

const F = BURST_FIELDS;
/** Random bits come this near to one of the eight sequences about once in 3000 bursts. */
const MAX_TRAINING_ERRORS = 3;
/** Random bits differ from the dummy burst in 74 places, give or take 6. */
const MAX_DUMMY_ERRORS = 16;

const PARTS: readonly (readonly [field: Field, from: number, to: number])[] = [
  [F.tail, 0, BurstAt.FirstData],
  [F.data, BurstAt.FirstData, BurstAt.LowerFlag],
  [F.lowerFlag, BurstAt.LowerFlag, BurstAt.Training],
  [F.training, BurstAt.Training, BurstAt.UpperFlag],
  [F.upperFlag, BurstAt.UpperFlag, BurstAt.SecondData],
  [F.data, BurstAt.SecondData, BurstAt.Tail],
  [F.tail, BurstAt.Tail, BURST_BITS],
];

/** A burst with one byte a bit. `placeOf` tells in which of the tree's bytes a bit is stored. */
interface BurstBits {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly isSoft: boolean;
  readonly placeOf: (bit: number) => number;
}

/** Returns the burst in words. */
export function describeBurst(tree: TreeWriter, { bytes, start, isSoft, placeOf }: BurstBits): string {
  if (!tree.wants(BURST_FIELDS)) return '';
  const bitAt = (bit: number): number => hardBit(bytes[start + bit], isSoft);
  const isDummy = differences(bytes, start, isSoft, DUMMY_BURST, 0) <= MAX_DUMMY_ERRORS;
  const code = nearestTrainingCode(bytes, start, isSoft);
  const errors = trainingErrors(bytes, start, isSoft, code);
  const fits = !isDummy && errors <= MAX_TRAINING_ERRORS;
  const stolen = bitAt(BurstAt.LowerFlag) || bitAt(BurstAt.UpperFlag) ? ', stealing flag set' : '';
  const unfit = isDummy ? 'dummy burst' : 'burst without a known training sequence';
  const words = fits ? `normal burst, TSC ${code}${stolen}` : unfit;

  tree.open(F.burst, placeOf(0), placeOf(BURST_BITS - 1) + 1);
  tree.caption(() => words);
  for (const [part, from, to] of PARTS) {
    let digits = '';
    for (let bit = from; bit < to; bit++) digits += bitAt(bit);
    tree.value(part, part.type === 'boolean' ? bitAt(from) : digits, placeOf(from), placeOf(to - 1) + 1);
  }
  const training = [placeOf(BurstAt.Training), placeOf(BurstAt.UpperFlag - 1) + 1] as const;
  if (fits) tree.derived(F.code, code, ...training);
  if (!isDummy) tree.derived(F.codeErrors, errors, ...training);
  tree.derived(F.isDummy, Number(isDummy));
  tree.close();
  return words;
}

export function burstInPlace(tree: TreeWriter, start: number, isSoft: boolean): BurstBits {
  return { bytes: tree.bytes, start, isSoft, placeOf: (bit) => start + bit };
}

export const TREES: readonly ProtocolTree[] = [{ protocol: BURST, fields: F }];

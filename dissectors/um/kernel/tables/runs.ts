// Writes the tables of `Trellis` in assembly/blocks/trellis.ts, which works in runs of 16 steps with the newest lowest.
import { countOnes } from '../../../bytes';
import { PUNCTURED } from '../../geometry';
import type { TableWriter } from './table-writer';
import type { Trellis } from './trellis';

const LANES = 8;
const RUN_STEPS = 16;

const runsOf = ({ steps }: Trellis): number => Math.ceil(steps / RUN_STEPS);
const laneOf = (step: number): number => RUN_STEPS - 1 - (step % RUN_STEPS);

/** For each delay: all ones in the lanes of the outputs, and in that of the input, whose polynomial has it. */
function tapsOf({ memory, branches }: Trellis): Int16Array {
  const taps = new Int16Array((memory + 1) * LANES);
  for (let index = 0; index < taps.length; index++) {
    taps[index] = -((branches[1 << Math.floor(index / LANES)] >> (index % LANES)) & 1);
  }
  return taps;
}

/** For each eight butterflies and each output: 1 or -1, as the branch with no new bit sends 0 or 1. */
function butterflySigns({ memory, outputs, branches }: Trellis): number[] {
  const signs: number[] = [];
  for (let first = 0; first < 1 << (memory - 1); first += LANES) {
    for (let output = 0; output < outputs; output++) {
      for (let state = first; state < first + LANES; state++) signs.push((branches[2 * state] >> output) & 1 ? -1 : 1);
    }
  }
  return signs;
}

/** For each output of each run: its 16 positions, the steps that send it, and those in which it decides the new bit. */
function layOutRuns(
  trellis: Trellis,
  decidingOutputs: number[],
): Record<'positions' | 'sent' | 'deciding', Int16Array> {
  const { outputs, steps } = trellis;
  const sent = new Int16Array(runsOf(trellis) * outputs);
  const deciding = new Int16Array(sent.length);
  const positions = new Int16Array(sent.length * RUN_STEPS).fill(PUNCTURED);
  for (let step = 0; step < steps; step++) {
    const firstWord = Math.floor(step / RUN_STEPS) * outputs;
    const lane = laneOf(step);
    for (let output = 0; output < outputs; output++) {
      const position = trellis.positions[step * outputs + output];
      positions[(firstWord + output) * RUN_STEPS + lane] = position;
      if (position !== PUNCTURED) sent[firstWord + output] |= 1 << lane;
    }
    if (step < decidingOutputs.length) deciding[firstWord + decidingOutputs[step]] |= 1 << lane;
  }
  return { positions, sent, deciding };
}

/**
 * The two branches from a state differ in every output, so the first that is sent tells the new bit. There is always
 * one. The steps that terminate the code need none: their bits are zero.
 */
function decidingOutputsOf({ memory, outputs, steps, positions }: Trellis): number[] {
  const deciding = new Array<number>(steps - memory).fill(0);
  for (let step = 0; step < deciding.length; step++) {
    while (positions[step * outputs + deciding[step]] === PUNCTURED) deciding[step]++;
  }
  return deciding;
}

/**
 * A new bit is its deciding bit, less the earlier bits that the output taps. Resolved within a run, it is the parity of
 * some of the run's deciding bits and some bits of the run before. For each run: 16 masks of the one, 16 of the other.
 */
function solutionsOf(trellis: Trellis, decidingOutputs: number[]): Int16Array {
  const { memory, branches } = trellis;
  const solutions = new Int16Array(runsOf(trellis) * 2 * RUN_STEPS);
  // By lane, with those of the run before on top: each of these depends only on itself.
  const terms = new Int32Array(2 * RUN_STEPS).map((_, lane) => 1 << lane);
  for (let step = 0; step < decidingOutputs.length; step++) {
    const lane = laneOf(step);
    terms[lane] = 1 << lane;
    for (let delay = 1; delay <= memory; delay++) {
      if ((branches[1 << delay] >> decidingOutputs[step]) & 1) terms[lane] ^= terms[lane + delay];
    }
    const index = Math.floor(step / RUN_STEPS) * 2 * RUN_STEPS + lane;
    solutions[index] = terms[lane];
    solutions[index + RUN_STEPS] = terms[lane] >> RUN_STEPS;
  }
  return solutions;
}

export function writeTrellis(writer: TableWriter, trellis: Trellis): number {
  const decidingOutputs = decidingOutputsOf(trellis);
  const { positions, sent, deciding } = layOutRuns(trellis, decidingOutputs);
  return writer.object({
    memory: trellis.memory,
    outputs: trellis.outputs,
    steps: trellis.steps,
    runs: runsOf(trellis),
    sentBits: sent.reduce((sum, word) => sum + countOnes(word & 0xffff), 0),
    positions: writer.table(Int16Array, positions),
    taps: writer.table(Int16Array, tapsOf(trellis)),
    signs: writer.table(Int16Array, butterflySigns(trellis)),
    sent: writer.table(Int16Array, sent),
    deciding: writer.table(Int16Array, deciding),
    solutions: writer.table(Int16Array, solutionsOf(trellis, decidingOutputs)),
  });
}

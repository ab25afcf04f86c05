import { parityOf } from '../../coding/bits';
import { type ConvolutionalCode, memoryOf } from '../../coding/codes';
import { PUNCTURED } from '../../geometry';

export const INPUT_SHIFT = 7;

/**
 * A code with its puncturing and interleaving, ready for decoding. A state is the shift register with its newest bit
 * lowest, and a branch is a state with the next bit appended.
 */
export interface Trellis {
  readonly memory: number;
  readonly outputs: number;
  readonly steps: number;
  /** For each output of each step: where in the window its soft bit lies. */
  readonly positions: Uint16Array;
  /** For each branch: its outputs from bit 0 up, and its input at `INPUT_SHIFT`. */
  readonly branches: Uint8Array;
}

/** `sent` holds the positions of the bits that remain after puncturing. */
export function trellisOf(code: ConvolutionalCode, sent: Uint16Array): Trellis {
  const memory = memoryOf(code);
  const steps = code.inputBits + memory;
  const outputs = code.outputs.length;

  const positions = new Uint16Array(steps * outputs);
  for (const position of code.punctured) positions[position] = PUNCTURED;
  for (let index = 0, next = 0; index < positions.length; index++) positions[index] ||= sent[next++];

  const branches = new Uint8Array(2 << memory).map((_, register) =>
    code.outputs.reduce(
      (branch, polynomial, output) => branch | (parityOf(register & polynomial) << output),
      parityOf(register & code.feedback) << INPUT_SHIFT,
    ),
  );
  return { memory, outputs, steps, positions, branches };
}

import { INPUT_SHIFT, type Trellis } from '../kernel/tables/trellis';

export interface PlainDecoding {
  /** One a byte, the terminating steps included. */
  readonly input: number[];
  readonly errors: number;
  readonly errorWeight: number;
}

/** The reference for the kernel's search. Of two equal paths it keeps the one from the lower state, as that does. */
export function plainViterbi(trellis: Trellis, window: Int8Array, shift: number): PlainDecoding {
  const { memory, outputs, steps, positions, branches } = trellis;
  const states = 1 << memory;
  /** Positive where the soft bit agrees with what the branch sends. */
  const agreements = (step: number, register: number): number[] =>
    Array.from({ length: outputs }, (_, output) => {
      const soft = window[positions[step * outputs + output] + shift];
      return (branches[register] >> output) & 1 ? -soft : soft;
    });

  let metrics = Array.from({ length: states }, (_, state) => (state === 0 ? 0 : -Infinity));
  const survivors: number[][] = [];
  for (let step = 0; step < steps; step++) {
    const before = metrics;
    const metricVia = (register: number): number =>
      agreements(step, register).reduce((a, b) => a + b, before[register >> 1]);
    const registers = before.map((_, state) => (metricVia(state + states) > metricVia(state) ? state + states : state));
    survivors.push(registers);
    metrics = registers.map(metricVia);
  }

  const input: number[] = [];
  const wrong: number[] = [];
  for (let step = steps - 1, state = 0; step >= 0; step--) {
    const register = survivors[step][state];
    input.unshift(branches[register] >> INPUT_SHIFT);
    wrong.push(...agreements(step, register).filter((agreement) => agreement < 0));
    state = register >> 1;
  }
  return { input, errors: wrong.length, errorWeight: wrong.reduce((sum, agreement) => sum - agreement, 0) };
}

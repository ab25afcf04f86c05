import { countOnes } from '../../bytes';
import { PUNCTURED, type Trellis, WINDOW_SIZE } from './trellis';
import { copyToKernel, kernel, kernelArray } from './wasm';

const LANES = 8;
const MAX_STATES = 64;
const DATA_OCTETS = 40;
const WINDOW_BURSTS = 16;

/** A trellis that has been copied into the kernel. */
export interface LoadedTrellis extends Trellis {
  readonly address: number;
}

/** The fields of `Outcome` in assembly/trellis.ts. */
const enum Field {
  Observed,
  Errors,
  ErrorWeight,
  Data,
  BurstErrors,
  Count,
}

function butterflySigns({ memory, outputs, branches }: Trellis): number[] {
  const signs: number[] = [];
  for (let first = 0; first < 1 << (memory - 1); first += LANES) {
    for (let output = 0; output < outputs; output++) {
      for (let state = first; state < first + LANES; state++) signs.push((branches[2 * state] >> output) & 1 ? -1 : 1);
    }
  }
  return signs;
}

function outputsByState({ outputs, branches }: Trellis): Uint8Array {
  const tables = new Uint8Array((outputs * MAX_STATES) / 8);
  for (let bit = 0; bit < outputs * MAX_STATES; bit++) {
    const output = Math.floor(bit / MAX_STATES);
    tables[bit >> 3] |= ((branches[(2 * bit) % branches.length] >> output) & 1) << (bit & 7);
  }
  return tables;
}

function sentOutputs({ outputs, steps, positions }: Trellis): Uint8Array {
  const sent = new Uint8Array(steps);
  positions.forEach((position, index) => {
    if (position !== PUNCTURED) sent[Math.floor(index / outputs)] |= 1 << (index % outputs);
  });
  return sent;
}

/** Writes the fields of `Trellis` in assembly/trellis.ts. */
export function loadTrellis(trellis: Trellis): LoadedTrellis {
  const sent = sentOutputs(trellis);
  const fields = [
    trellis.memory,
    trellis.outputs,
    trellis.steps,
    copyToKernel(Int16Array, trellis.positions),
    copyToKernel(Uint8Array, trellis.branches),
    copyToKernel(Int16Array, butterflySigns(trellis)),
    copyToKernel(Uint8Array, outputsByState(trellis)),
    copyToKernel(Uint8Array, sent),
    sent.reduce((sum, outputs) => sum + countOnes(outputs), 0),
  ];
  return { ...trellis, address: copyToKernel(Int32Array, fields) };
}

/** Decodes convolutional codes from a window of soft bits. `shift` moves every position, for sub-channel 1. */
export class TrellisDecoder {
  /** Stored periods in a row. Positive is 0, negative is 1, and zero was not received. */
  readonly window = kernelArray(Int8Array, WINDOW_SIZE);
  /** The decoded bits, packed, most significant first. */
  readonly data = kernelArray(Uint8Array, DATA_OCTETS);
  /** By burst of the window, counted without the shift. */
  readonly burstErrors = kernelArray(Uint8Array, WINDOW_BURSTS);

  private readonly kernel = kernel();
  private readonly outcome = kernelArray(Int32Array, Field.Count);
  private readonly windowAddress = this.window.byteOffset;
  private readonly outcomeAddress = this.outcome.byteOffset;

  constructor() {
    this.outcome[Field.Data] = this.data.byteOffset;
    this.outcome[Field.BurstErrors] = this.burstErrors.byteOffset;
  }

  /** Coded bits that were received at all. */
  get observed(): number {
    return this.outcome[Field.Observed];
  }

  get errors(): number {
    return this.outcome[Field.Errors];
  }

  /** The summed magnitude of the wrong soft bits. */
  get errorWeight(): number {
    return this.outcome[Field.ErrorWeight];
  }

  /** Decodes a block without errors. Fails within a few steps on anything else. */
  follow(trellis: LoadedTrellis, shift: number): boolean {
    return this.kernel.follow(trellis.address, this.windowAddress + shift, this.outcomeAddress) !== 0;
  }

  search(trellis: LoadedTrellis, shift: number): void {
    this.kernel.search(trellis.address, this.windowAddress + shift, this.outcomeAddress);
  }
}

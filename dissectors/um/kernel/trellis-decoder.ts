import type { LoadedTrellis } from './load-trellis';
import { SPEECH_OCTETS } from './speech-layout';
import { kernel, kernelArray } from './wasm';

const DATA_OCTETS = 40;
/** The kernel clears a whole vector of them. */
const ERROR_WORDS = 4;
/** The length of a table of what a soft bit is worth, by its magnitude. It is even, for the kernel's vectors. */
export const MAGNITUDES = 130;

/** The fields of `Outcome` in assembly/trellis.ts. */
const enum Field {
  Observed,
  Errors,
  ErrorWeight,
  Data,
  BurstErrors,
  Count,
}

/** Decodes convolutional codes from a window of soft bits. `shift` moves every position, for sub-channel 1. */
export class TrellisDecoder {
  /** The decoded bits, packed, most significant first. */
  readonly data = kernelArray(Uint8Array, DATA_OCTETS);
  /** By period of the window: a byte for each frame, counted without the shift. */
  readonly burstErrors = kernelArray(Int32Array, ERROR_WORDS);

  private readonly kernel = kernel();
  private readonly outcome = kernelArray(Int32Array, Field.Count);
  private readonly outcomeAddress = this.outcome.byteOffset;
  private readonly dataAddress = this.data.byteOffset;
  private readonly frame = kernelArray(Uint8Array, SPEECH_OCTETS);
  private readonly frameAddress = this.frame.byteOffset;

  /** The window is `WINDOW_SIZE` bytes of the kernel's memory. */
  constructor(private readonly windowAddress: number) {
    this.outcome[Field.Data] = this.dataAddress;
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

  /** Decodes a block without errors. Fails within 16 steps or so on anything else. */
  follow(trellis: LoadedTrellis, shift: number): boolean {
    return this.kernel.follow(trellis.address, this.windowAddress + shift, this.outcomeAddress) !== 0;
  }

  search(trellis: LoadedTrellis, shift: number): void {
    this.kernel.search(trellis.address, this.windowAddress + shift, this.outcomeAddress);
  }

  /** The AMR frame that was just decoded, in RTP order and padded with zeros. Valid until the next call. */
  assembleSpeech(layoutAddress: number, shift: number): Uint8Array {
    this.kernel.assembleSpeech(layoutAddress, this.dataAddress, this.windowAddress + shift, this.frameAddress);
    return this.frame;
  }

  /** Prepares the soft bits of the last search for `weighMagnitudes`. */
  countMagnitudes(trellis: LoadedTrellis): void {
    this.kernel.countMagnitudes(trellis.address);
  }

  /** Their total worth, by a table of `MAGNITUDES` doubles in the kernel's memory. */
  weighMagnitudes(worthsAddress: number): number {
    return this.kernel.weighMagnitudes(worthsAddress);
  }
}

// The convolutional codes of TS 45.003 §3.9.4.4 (TCH/AFS), §3.10.7.4 (TCH/AHS) and §4.1.3 (FACCH and SACCH).
import { NARROWBAND, SID_NOISE_BITS } from '../../amr/modes';
import type { Rate } from '../../frame';
import { parityOf } from './bits';
import { COMFORT_NOISE_CRC, CONTROL_OCTETS, FIRE_OCTETS, SPEECH_CRC } from './parity';
import { FULL_RATE_PUNCTURING, HALF_RATE_PUNCTURING } from './puncturing';

/** In a polynomial, bit `i` stands for Dⁱ. An output whose polynomial is the feedback repeats the input. */
export interface ConvolutionalCode {
  readonly inputBits: number;
  /** 1 if the code is not recursive. */
  readonly feedback: number;
  readonly outputs: readonly number[];
  readonly punctured: readonly number[];
}

export interface SpeechCoding {
  readonly frameBits: number;
  /** The leading bits, which the CRC covers and follows. */
  readonly protectedBits: number;
  /** The last bits, which half rate sends as they are. */
  readonly uncodedBits: number;
  readonly code: ConvolutionalCode;
}

const G0 = 0b11001;
const G1 = 0b11011;
const G2 = 0b10101;
const G3 = 0b11111;
const G4 = 0b1101101;
const G5 = 0b1010011;
const G6 = 0b1011111;

type ModeRow = readonly [protectedBits: number, uncodedBits: number, feedback: number, outputs: readonly number[]];

const FULL_RATE_MODES: readonly ModeRow[] = [
  [39, 0, G6, [G4, G4, G5, G6, G6]],
  [49, 0, G3, [G1, G1, G2, G3, G3]],
  [55, 0, G6, [G4, G5, G6, G6]],
  [55, 0, G3, [G1, G2, G3, G3]],
  [61, 0, G3, [G1, G2, G3]],
  [75, 0, G4, [G4, G5, G6]],
  [65, 0, G3, [G1, G2, G3]],
  [81, 0, G0, [G0, G1]],
];

const HALF_RATE_MODES: readonly ModeRow[] = [
  [39, 12, G4, [G4, G5, G6]],
  [49, 12, G3, [G1, G2, G3]],
  [55, 16, G0, [G0, G1]],
  [55, 24, G0, [G0, G1]],
  [61, 28, G0, [G0, G1]],
  [67, 36, G0, [G0, G1]],
];

function describeModes(rows: readonly ModeRow[], puncturing: readonly (readonly number[])[]): SpeechCoding[] {
  return rows.map(([protectedBits, uncodedBits, feedback, outputs], mode) => {
    const frameBits = NARROWBAND.frameBits[mode];
    const inputBits = frameBits - uncodedBits + SPEECH_CRC.width;
    const code = { inputBits, feedback, outputs, punctured: puncturing[mode] };
    return { frameBits, protectedBits, uncodedBits, code };
  });
}

/** By AMR frame type. */
export const SPEECH_CODINGS: Readonly<Record<Rate, readonly SpeechCoding[]>> = {
  full: describeModes(FULL_RATE_MODES, FULL_RATE_PUNCTURING),
  half: describeModes(HALF_RATE_MODES, HALF_RATE_PUNCTURING),
};

export const COMFORT_NOISE_CODE: ConvolutionalCode = {
  inputBits: SID_NOISE_BITS + COMFORT_NOISE_CRC.width,
  feedback: G3,
  outputs: [G1, G2, G3, G3],
  punctured: [],
};

export const CONTROL_CODE: ConvolutionalCode = {
  inputBits: 8 * (CONTROL_OCTETS + FIRE_OCTETS),
  feedback: 1,
  outputs: [G0, G1],
  punctured: [],
};

/** §3.1.2.2, for FR and EFR: 182 bits and 3 of parity. */
export const CLASSIC_FULL_RATE_CODE: ConvolutionalCode = {
  inputBits: 185,
  feedback: 1,
  outputs: [G0, G1],
  punctured: [],
};

/** §3.2.2, for HR: 95 bits, 3 of parity and 6 of tail. Only the parity bits keep their middle output. */
export const CLASSIC_HALF_RATE_CODE: ConvolutionalCode = {
  inputBits: 98,
  feedback: 1,
  outputs: [G4, G5, G6],
  punctured: Array.from({ length: 104 }, (_, step) => step)
    .filter((step) => step < 95 || step >= 98)
    .map((step) => 3 * step + 1),
};

/** The number of delay elements, which is also the number of steps that terminate the code. */
export function memoryOf(code: ConvolutionalCode): number {
  return 31 - Math.clz32(code.outputs[0]);
}

export function convolve(code: ConvolutionalCode, input: Uint8Array): Uint8Array {
  const output: number[] = [];
  let register = 0;
  for (let step = 0; step < code.inputBits + memoryOf(code); step++) {
    register <<= 1;
    if (step < code.inputBits) register |= input[step] ^ parityOf(register & code.feedback);
    for (const polynomial of code.outputs) output.push(parityOf(register & polynomial));
  }
  const punctured = new Set(code.punctured);
  return Uint8Array.from(output.filter((_, position) => !punctured.has(position)));
}

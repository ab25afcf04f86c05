// What lies between the mobile's antenna and the receiver's bits: fading, noise and another cell's call.
import type { Cipher } from '../../dissectors/events';
import { TRAINING_SEQUENCES } from '../../dissectors/um/burst';
import { TRAINING_START } from '../../dissectors/um/geometry';
import { TRAINING_SEQUENCE } from './call';
import { seededRandom } from './voice';

export const NOISE_DBM = -110;
export const CLEAN_SNR_DB = 38;
/** Enough scattered paths for their sum to be near Gaussian. */
const RAYLEIGH_PATHS = 16;
/** How far from undecided a soft bit is on average, of 127. */
const SOFT_GAIN = 100;
/** This gives gr-gsm's figures: about one burst in ten with at most 4 errors, and seven in ten with at most 8. */
const BENT_ERROR_RATE = 0.28;

/** It changes what the bursts show. The RTP of the call stays as if the BTS had heard every frame. */
export interface RadioPath {
  /** The mobile's signal over the noise, in dB, at a time in seconds. */
  readonly snrAt?: (time: number) => number;
  /** A synchronised cell's call with the same training sequence, heard whenever the mobile does not transmit. */
  readonly farCall?: { readonly script: string; readonly snrDb: number; readonly cipher?: Cipher };
  /** GSMTAP: the equaliser bends noise towards the training sequence, as gr-gsm's does. */
  readonly bendsNoise?: boolean;
}

export interface Arrival {
  readonly snrDb: number;
  /** 0 is a sure 0, 255 a sure 1. */
  readonly soft: Uint8Array;
}

/** Walking at 900 MHz gives a Doppler shift of 2.5 Hz. */
export function rayleigh(meanDb: number, dopplerHz: number, seed: number): (time: number) => number {
  const random = seededRandom(seed);
  const paths = Array.from({ length: RAYLEIGH_PATHS }, () => ({
    speed: 2 * Math.PI * dopplerHz * Math.cos(2 * Math.PI * random()),
    phase: 2 * Math.PI * random(),
  }));
  return (time) => {
    const sumOf = (wave: (angle: number) => number): number =>
      paths.reduce((sum, { speed, phase }) => sum + wave(speed * time + phase), 0);
    return meanDb + 10 * Math.log10((sumOf(Math.cos) ** 2 + sumOf(Math.sin) ** 2) / RAYLEIGH_PATHS);
  };
}

/** A burst with Gaussian noise added. */
export function arrivalOf(bits: Uint8Array, snrDb: number, random: () => number): Arrival {
  const amplitude = 10 ** (snrDb / 20);
  const gain = SOFT_GAIN / Math.hypot(amplitude, 1);
  const soft = bits.map((bit) => {
    const noise = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    return Math.max(0, Math.min(255, 128 + gain * ((bit ? amplitude : -amplitude) + noise)));
  });
  return { snrDb, soft };
}

export function bentNoise(bits: Uint8Array, random: () => number): Uint8Array {
  const training = TRAINING_SEQUENCES[TRAINING_SEQUENCE].map((bit) => bit ^ Number(random() < BENT_ERROR_RATE));
  const bent = bits.slice();
  bent.set(training, TRAINING_START);
  return bent;
}

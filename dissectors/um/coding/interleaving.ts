// Where each coded bit of a frame is sent (TS 45.003 §3.1.3, §3.2.3, §4.1.4, §4.3.4). A position counts through
// stored periods from the one in which the frame starts; half-rate positions are those of sub-channel 0.
import type { Rate } from '../../frame';
import { storedPositionOf } from '../burst';
import { DATA_BITS, STORED_BURST, STORED_PERIOD } from '../geometry';
import { burstsPerPeriod, slotOf } from '../multiframe';

const BLOCK_BITS = 456;

/**
 * Table 4 of TS 45.003, for the even coded bits: 114 × burst + data bit. Each odd coded bit follows its even
 * neighbour two bursts later and one data bit further on.
 */
const HALF_RATE_TABLE = [
  0, 192, 48, 168, 24, 144, 72, 120, 96, 12, 216, 60, 180, 204, 36, 156, 132, 84, 108, 2, 194, 50, 170, 26, 146, 74,
  122, 98, 14, 218, 62, 182, 206, 38, 158, 134, 86, 110, 4, 196, 52, 172, 28, 148, 76, 124, 100, 16, 220, 64, 184, 208,
  40, 160, 136, 88, 112, 6, 198, 54, 174, 30, 150, 78, 126, 102, 18, 222, 66, 186, 210, 42, 162, 138, 90, 114, 8, 200,
  56, 176, 32, 152, 80, 128, 104, 20, 224, 68, 188, 212, 44, 164, 140, 92, 116, 10, 202, 58, 178, 34, 154, 82, 130, 106,
  22, 226, 70, 190, 214, 46, 166, 142, 94, 118,
];

export interface Interleaving {
  readonly speech: Uint16Array;
  readonly facch: Uint16Array;
  /** The bits of one period in which a frame starts, in the order of that frame. */
  readonly evenHalf: Uint16Array;
  /** The bits of one period in which a frame ends. */
  readonly oddHalf: Uint16Array;
  /** The word of a SID_UPDATE that holds the comfort noise. */
  readonly comfortNoise: Uint16Array;
}

function positionOf(rate: Rate, burst: number, dataBit: number): number {
  const perPeriod = burstsPerPeriod(rate);
  const slot = slotOf(rate, 0, burst % perPeriod);
  return Math.floor(burst / perPeriod) * STORED_PERIOD + slot * STORED_BURST + storedPositionOf(dataBit);
}

/** Spreads 456 bits over eight half bursts; `burstOf` says which burst holds each of those. */
function spreadBlock(rate: Rate, burstOf: (halfBurst: number) => number): Uint16Array {
  return Uint16Array.from({ length: BLOCK_BITS }, (_, bit) =>
    positionOf(rate, burstOf(bit % 8), 2 * ((49 * bit) % 57) + ((bit % 8) >> 2)),
  );
}

function halvesOf(speech: Uint16Array): Pick<Interleaving, 'evenHalf' | 'oddHalf'> {
  return {
    evenHalf: speech.filter((position) => position < STORED_PERIOD),
    oddHalf: speech.filter((position) => position >= STORED_PERIOD).map((position) => position - STORED_PERIOD),
  };
}

function fullRate(): Interleaving {
  const speech = spreadBlock('full', (halfBurst) => halfBurst);
  const halves = halvesOf(speech);
  return { speech, facch: speech, ...halves, comfortNoise: halves.evenHalf };
}

function halfRate(): Interleaving {
  const speech = Uint16Array.from({ length: BLOCK_BITS / 2 }, (_, bit) => {
    const entry = HALF_RATE_TABLE[bit >> 1];
    const odd = bit & 1;
    return positionOf('half', Math.floor(entry / DATA_BITS) + 2 * odd, (entry % DATA_BITS) + odd);
  });
  return {
    speech,
    facch: spreadBlock('half', (halfBurst) => (halfBurst < 6 ? halfBurst : halfBurst - 4)),
    ...halvesOf(speech),
    // It fills the two halves that the marker leaves free.
    comfortNoise: speech.map((position) => (position + STORED_PERIOD) % (2 * STORED_PERIOD)),
  };
}

const built: Partial<Record<Rate, Interleaving>> = {};

export function interleavingOf(rate: Rate): Interleaving {
  return (built[rate] ??= rate === 'full' ? fullRate() : halfRate());
}

/** A SACCH block, as if its four bursts made up one period. */
export function sacchInterleaving(): Uint16Array {
  return spreadBlock('full', (halfBurst) => halfBurst % 4);
}

// What the build has written to the memory. ../../tables/image.ts explains each table.
import { Content } from '../../exchange';
import { TABLES_ROOT } from '../../generated/addresses';
import { Octets } from '../bits';
import { Values } from '../memory';
import { ClassicCoding } from './classic';
import { Crc } from './parity';
import { PatternSet, WordSet } from './patterns';
import { SpeechMode } from './speech';
import { Trellis } from './trellis';

@unmanaged
export class PatternMeaning {
  content: Content;
  /** The in-band index that the pattern itself stands for. */
  index: i32;
  /** By index: the in-band word that leads the pattern. */
  leadingWords: WordSet | null;
}

/** What one half of a period may hold. */
@unmanaged
export class HalfLayout {
  patterns: PatternSet;
  /** In the order of the set. */
  meanings: Values<PatternMeaning>;
}

/** How the blocks of one rate are coded. */
@unmanaged
export class RateTables {
  inBand: WordSet;
  modeCount: i32;
  modes: Values<SpeechMode>;
  facch: Trellis;
  comfortNoise: Trellis;
  classic: ClassicCoding;
  even: HalfLayout;
  odd: HalfLayout;
}

/** Runs of 26 bits, the first lowest. */
@unmanaged
export class Training {
  count: i32;
  sequences: Values<i32>;
  /** The fewest bits in which two sequences differ. A burst that is near one cannot be near another. */
  distance: i32;
  dummyHead: i32;
  dummyMiddle: i32;
}

@unmanaged
export class Tables {
  fullRate: RateTables;
  halfRate: RateTables;
  training: Training;
  speechCrc: Crc;
  noiseCrc: Crc;
  classicCrc: Crc;
  enhancedCrc: Crc;
  /** The comfort-noise bits of a SID_UPDATE. */
  noiseBits: i32;
  fillHeaderOctets: i32;
  fillHeader: Octets;
  scaleCount: i32;
  scales: Values<f64>;
  /** For each scale, a double for each magnitude. */
  worths: usize;
  substitutions: usize;
}

export const TABLES = changetype<Tables>(TABLES_ROOT);

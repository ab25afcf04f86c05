// Recognises what one half of a period holds, without regard to the other.
import { countOnes } from '../../bytes';
import { STORED_BURST } from '../burst';
import { FRAMES_PER_PERIOD } from '../multiframe';
import type { BurstErrors } from './burst-errors';
import type { Channel } from './channel';
import { Content, type HalfLayout, NO_INDEX, PACKED_WORDS, type Pattern } from './patterns';
import type { PeriodRecord } from './period-record';

/** However few bits were received, they must agree by this many standard deviations: once in 10⁹ for noise. */
const DEVIATIONS = 6;
const PACKED_BURST = PACKED_WORDS / FRAMES_PER_PERIOD;
const SIGN_BITS = 0x80808080 | 0;

/** The hard bits of the period being classified, as if it were of sub-channel 0. */
const packed = new Int32Array(PACKED_WORDS);

function packBurst(words: Int32Array, slot: number, frame: number): void {
  for (let word = 0, source = (slot * STORED_BURST) >> 2; word < PACKED_BURST; word++) {
    let bits = 0;
    for (let count = 0; count < 8; count++) bits = (bits >>> 1) | (words[source++] & SIGN_BITS);
    packed[frame * PACKED_BURST + word] = bits;
  }
}

function errorsInBurst({ expected, mask }: Pattern, frame: number): number {
  let errors = 0;
  for (let word = frame * PACKED_BURST; word < (frame + 1) * PACKED_BURST; word++) {
    errors += countOnes((packed[word] ^ expected[word]) & mask[word]);
  }
  return errors;
}

/** `frames` is the set of bursts that were received. Negative if the pattern is not there. */
function errorsAgainst(pattern: Pattern, frames: number, receivedShare: number): number {
  const compared = receivedShare * (pattern.bits.length - pattern.from);
  const limit = Math.min(pattern.tolerance * compared, (compared - DEVIATIONS * Math.sqrt(compared)) / 2);
  let errors = 0;
  for (let frame = 0; frame < FRAMES_PER_PERIOD && errors <= limit; frame++) {
    if ((frames >> frame) & 1) errors += errorsInBurst(pattern, frame);
  }
  return errors <= limit ? errors : -1;
}

/** The index of the word that agrees best with the soft bits at the first positions. */
export function closestWord(
  words: readonly Uint8Array[],
  soft: Int8Array,
  positions: Uint16Array,
  shift: number,
): number {
  let best = NO_INDEX;
  let bestScore = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    let score = 0;
    for (let bit = 0; bit < word.length; bit++) score += soft[positions[bit] + shift] * (1 - 2 * word[bit]);
    if (score <= bestScore) continue;
    best = index;
    bestScore = score;
  }
  return best;
}

/** One half of one period of a channel. Reused. */
export class Half {
  content = Content.Other;
  /** The in-band index that it carries. */
  index = NO_INDEX;
  errors = 0;
  /** By frame of the period, as if it were of sub-channel 0. Valid if there are errors. */
  private readonly burstErrors = new Uint8Array(FRAMES_PER_PERIOD);

  constructor(
    private readonly layout: HalfLayout,
    private readonly channel: Channel,
  ) {}

  clear(): void {
    this.content = Content.Other;
    this.index = NO_INDEX;
    this.errors = 0;
  }

  classify(record: PeriodRecord): Content {
    this.clear();
    const { slots, subchannel, bursts } = this.channel;
    const frames = (record.usable & slots) >> subchannel;
    if (frames === 0) return Content.Other;
    for (let frame = 0; frame < FRAMES_PER_PERIOD; frame++) {
      if ((frames >> frame) & 1) packBurst(record.words, frame + subchannel, frame);
    }

    const receivedShare = countOnes(frames) / bursts;
    for (const pattern of this.layout.patterns) {
      const errors = errorsAgainst(pattern, frames, receivedShare);
      if (errors < 0 || (this.content !== Content.Other && errors >= this.errors)) continue;
      this.accept(pattern, errors, record, frames);
      if (errors === 0) break;
    }
    return this.content;
  }

  addErrorsTo(total: BurstErrors): void {
    if (this.errors > 0) total.add(this.burstErrors, FRAMES_PER_PERIOD);
  }

  private accept(pattern: Pattern, errors: number, record: PeriodRecord, frames: number): void {
    const { content, index, leadingWords } = pattern;
    this.content = content;
    this.errors = errors;
    this.index =
      index === NO_INDEX ? closestWord(leadingWords, record.soft, this.layout.positions, this.channel.shift) : index;
    for (let frame = 0; frame < FRAMES_PER_PERIOD && errors > 0; frame++) {
      this.burstErrors[frame] = (frames >> frame) & 1 ? errorsInBurst(pattern, frame) : 0;
    }
  }
}

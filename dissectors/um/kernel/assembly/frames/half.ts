// Recognises what one half of a period holds, without regard to the other.
import { STORED_PERIOD } from '../../../geometry';
import { Content, NO_INDEX } from '../../exchange';
import { closestPattern, closestWord } from '../blocks/patterns';
import { Channel } from './channel';
import { loadPeriod } from './loaded-periods';
import { PeriodRecord } from './period-record';
import { sumOf } from './slot-counts';

/** One half of one period of a channel. Reused. */
@unmanaged
export class Half {
  content: Content = Content.Other;
  /** The in-band index that it carries. */
  index: i32 = NO_INDEX;
  /** By frame of the period, as if it were of sub-channel 0. See slot-counts.ts. */
  burstErrors: i32 = 0;

  /** `place` is that of its period in the window. */
  constructor(
    private readonly isOdd: bool,
    private readonly place: i32,
  ) {}

  get errors(): i32 {
    return sumOf(this.burstErrors);
  }

  clear(): void {
    this.content = Content.Other;
    this.index = NO_INDEX;
    this.burstErrors = 0;
  }

  classify(channel: Channel, record: PeriodRecord): Content {
    this.clear();
    const frames = (record.usable & channel.slots) >> channel.subchannel;
    if (frames === 0) return Content.Other;
    loadPeriod(this.place, record);
    const soft = channel.soft + this.place * STORED_PERIOD;
    const layout = this.isOdd ? channel.tables.odd : channel.tables.even;
    const match = closestPattern(
      layout.patterns,
      soft,
      frames,
      changetype<usize>(this) + offsetof<Half>('burstErrors'),
    );
    if (match === NO_INDEX) return Content.Other;

    const meaning = layout.meanings[match];
    const leadingWords = meaning.leadingWords;
    this.index = leadingWords ? closestWord(leadingWords, soft) : meaning.index;
    this.content = meaning.content;
    return this.content;
  }
}

// The two halves of a window's first period, and the odd half of its second. All timeslots share them, so what they
// hold lasts only while one period is classified.
export const even = new Half(false, 0);
export const odd = new Half(true, 0);
export const nextOdd = new Half(true, 1);

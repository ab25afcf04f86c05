// Recognises what one half of a period holds, without regard to the other.
import { STORED_PERIOD } from '../burst';
import { NO_MATCH } from '../kernel/pattern-matcher';
import type { BurstErrors } from './burst-errors';
import type { Channel } from './channel';
import { loadedPeriods } from './loaded-periods';
import { Content, type HalfLayout, halfLayoutsOf, NO_INDEX } from './patterns';
import type { PeriodRecord } from './period-record';
import { sumOf } from './slot-counts';

/** One half of one period of a channel. Reused. */
export class Half {
  content = Content.Other;
  /** The in-band index that it carries. */
  index = NO_INDEX;
  /** By frame of the period, as if it were of sub-channel 0. See slot-counts.ts. */
  private burstErrors = 0;
  private readonly periods = loadedPeriods();

  /** `place` is that of its period in the window. */
  constructor(
    private readonly layout: HalfLayout,
    private readonly channel: Channel,
    private readonly place: number = 0,
  ) {}

  get errors(): number {
    return sumOf(this.burstErrors);
  }

  clear(): void {
    this.content = Content.Other;
    this.index = NO_INDEX;
    this.burstErrors = 0;
  }

  classify(record: PeriodRecord): Content {
    this.clear();
    const { slots, subchannel, shift } = this.channel;
    const frames = (record.usable & slots) >> subchannel;
    if (frames === 0) return Content.Other;
    this.periods.load(this.place, record);
    const address = this.periods.address + this.place * STORED_PERIOD + shift;
    const match = this.layout.patternSet.closest(address, frames);
    if (match !== NO_MATCH) this.accept(match, address);
    return this.content;
  }

  addErrorsTo(total: BurstErrors): void {
    total.addToFirst(this.burstErrors);
  }

  private accept(match: number, address: number): void {
    const { content, index, leadingWords } = this.layout.patterns[match];
    this.content = content;
    this.index = leadingWords === null ? index : leadingWords.closest(address);
    this.burstErrors = this.layout.patternSet.burstErrors;
  }
}

/** The two halves of a window's first period, and the odd half of its second. */
type Halves = Readonly<Record<'even' | 'odd' | 'nextOdd', Half>>;

const sharedHalves = new Map<Channel, Halves>();

/** All timeslots share them, so what they hold lasts only while one period is classified. */
export function halvesOf(channel: Channel): Halves {
  let halves = sharedHalves.get(channel);
  if (!halves) {
    const [even, odd] = halfLayoutsOf(channel.rate);
    halves = { even: new Half(even, channel), odd: new Half(odd, channel), nextOdd: new Half(odd, channel, 1) };
    sharedHalves.set(channel, halves);
  }
  return halves;
}

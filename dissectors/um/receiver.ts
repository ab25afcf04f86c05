// Turns the bursts of one timeslot into the periods of the speech channels on it, with or without signalling.
import type { Burst } from '../events';
import { LeadIn } from '../frame';
import { BurstReader } from './decoder/burst-reader';
import { type Channel, channelOf } from './decoder/channel';
import { ChannelDecoder } from './decoder/channel-decoder';
import { ChannelFinder } from './decoder/channel-finder';
import { Effort } from './decoder/classifier';
import { OwnLevel } from './decoder/own-level';
import { ALL_SLOTS, NO_RECORD, type PeriodRecord, SUBCHANNEL_SLOTS } from './decoder/period-record';
import { RecordQueue } from './decoder/record-queue';
import { UndecodableTraffic } from './decoder/undecodable-traffic';
import { WINDOW_PERIODS } from './kernel/trellis';
import { FRAMES_PER_PERIOD, periodOf, sacchSideOf, subchannelOf } from './multiframe';
import type { PeriodSink, ReceiverSettings } from './types';

/** Bursts that no channel accounts for are kept this long, to be decoded once their channel is found. */
const LEARNING_PERIODS = 150;
/** A channel that was found without signalling is forgotten after this long without a frame. */
const SILENCE_PERIODS = 500;

export class TimeslotReceiver {
  private readonly reader = new BurstReader();
  private readonly queue = new RecordQueue();
  /** One of full rate, or up to two of half rate. */
  private decoders: readonly ChannelDecoder[] = [];
  /** By sub-channel. A full-rate channel is sub-channel 0. */
  private readonly settings: (ReceiverSettings | null)[] = [null, null];
  /** By sub-channel: the periods before these belong to channels that have ended. */
  private readonly firstFreePeriods = [0, 0];
  /** By the control frame that holds the SACCH. */
  private readonly ownLevels = [new OwnLevel(), new OwnLevel()];
  private finder: ChannelFinder | null = null;
  private undecodable: UndecodableTraffic | null = null;

  constructor(
    private readonly timeslot: number,
    private readonly uplink: boolean,
    private readonly sink: PeriodSink,
  ) {}

  /** `frameNumber` is the burst's, unwrapped. It must rise from one call to the next. */
  push(burst: Burst, frameNumber: number): void {
    const { queue } = this;
    if (frameNumber - queue.newestFrameNumber >= FRAMES_PER_PERIOD) this.advanceTo(frameNumber, burst);
    const slot = frameNumber - queue.newestFrameNumber;
    if (slot < FRAMES_PER_PERIOD) this.reader.read(burst, queue.newest, slot, this.isForeign(burst, frameNumber, slot));
    else if (this.reader.isGood(burst)) this.hearSacch(burst, frameNumber);
  }

  /** Says what is known of a sub-channel from now on. Null releases it. */
  configure(subchannel: number, settings: ReceiverSettings | null): void {
    const rate = settings?.rate;
    const own = rate === 'full' ? 0 : subchannel;
    for (const decoder of this.decoders) {
      const isReleased = !settings && decoder.channel.subchannel === own;
      if (isReleased || (rate && rate !== decoder.channel.rate)) this.end(decoder);
    }
    this.settings[own] = settings;
    this.finder = null;
    const decoder = this.decoders.find(({ channel }) => channel.subchannel === own);
    if (decoder) decoder.configure(settings);
    else if (rate) this.start(channelOf(rate, own, this.uplink), this.queue.newest.period);
  }

  /** Reports all that is pending. No burst may follow. */
  finish(): void {
    const { period } = this.queue.newest;
    this.decodeUpTo(period);
    this.letGoBefore(period + 1);
  }

  private hearSacch({ level }: Burst, frameNumber: number): void {
    const side = subchannelOf(frameNumber);
    this.queue.newest.sacch = 1 << side;
    this.queue.newest.sacchLevel = level;
    this.ownLevels[side].add(level, frameNumber);
  }

  private isForeign({ level }: Burst, frameNumber: number, slot: number): boolean {
    if (this.decoders.length === 0) return false;
    const side = sacchSideOf(this.timeslot, this.decoders[0].channel.rate, slot & 1);
    return this.ownLevels[side].isForeign(level, frameNumber);
  }

  private advanceTo(frameNumber: number, burst: Burst): void {
    const period = periodOf(frameNumber);
    if (period === this.queue.newest.period) return;
    this.decodeUpTo(period - WINDOW_PERIODS);
    this.letGoBefore(period - LEARNING_PERIODS);
    this.queue.open(period, frameNumber, burst.time);
    this.queue.newest.everySlotReported = burst.everySlotReported;
  }

  private decodeUpTo(period: number): void {
    const { queue } = this;
    while (queue.waiting !== NO_RECORD && queue.waiting.period <= period) {
      this.decodeRecord(queue.waiting);
      queue.waiting = queue.waiting.next;
    }
  }

  private decodeRecord(record: PeriodRecord): void {
    const window = this.queue.windowAt(record);
    const { period } = record;
    // Sets of slots: in which no other channel may be looked for, and for which some channel accounts.
    let taken = this.endedSlotsAt(period);
    let understood = taken;
    for (const decoder of this.decoders) {
      const { slots } = decoder.channel;
      if (!decoder.isSignalled && period - decoder.lastActivePeriod > SILENCE_PERIODS) {
        this.drop(decoder);
        continue;
      }
      const isUnderstood = period < decoder.nextPeriod || decoder.decode(window, Effort.Expected);
      if (isUnderstood) understood |= slots;
      if (decoder.isSignalled || (isUnderstood && decoder.holdsFrame)) taken |= slots;
    }
    if (record.hasSignal(ALL_SLOTS & ~(understood | taken))) this.lookForChannels(record, taken);

    let claimed = taken;
    for (const decoder of this.decoders) {
      claimed |= decoder.channel.slots;
      if (period >= decoder.nextPeriod) decoder.deliver(record, this.sink);
    }
    if (!record.hasSignal(ALL_SLOTS & ~claimed)) return;
    record.unclaimed = record.usable & ~claimed;
    (this.undecodable ??= new UndecodableTraffic(this.uplink, this.sink)).observe(record, this.queue.oldest);
  }

  /** A channel that is found displaces those of the other rate: their calls have ended. */
  private lookForChannels(record: PeriodRecord, taken: number): void {
    this.finder ??= new ChannelFinder(this.timeslot, this.uplink, this.settings);
    const found = this.finder.find(this.queue.windowAt(record), taken, this.decoders);
    for (const channel of found) {
      for (const decoder of this.decoders) if (decoder.channel.rate !== channel.rate) this.drop(decoder);
      const decoder = this.start(channel, 0);
      this.replay(decoder, record);
      decoder.decode(this.queue.windowAt(record), Effort.Thorough);
      this.finder = null;
    }
  }

  /** Decodes the records before `end` for a channel that was just found, and reports them from its first frame on. */
  private replay(decoder: ChannelDecoder, end: PeriodRecord): void {
    let hasStarted = false;
    for (let record = this.queue.oldest; record !== end; record = record.next) {
      if (record.period < decoder.nextPeriod) continue;
      if (decoder.decode(this.queue.windowAt(record), Effort.Thorough)) hasStarted ||= decoder.holdsFrame;
      else hasStarted ||= decoder.report.leadIn !== LeadIn.None || record.isUndecodableTraffic;
      record.unclaimed &= ~decoder.channel.slots;
      decoder.deliver(record, hasStarted ? this.sink : null);
    }
    decoder.lastActivePeriod = end.period;
  }

  private start(channel: Channel, firstPeriod: number): ChannelDecoder {
    const decoder = new ChannelDecoder(channel, this.timeslot);
    decoder.configure(this.settings[channel.subchannel]);
    decoder.nextPeriod = Math.max(firstPeriod, ...channel.subchannels.map((each) => this.firstFreePeriods[each]));
    this.decoders = [...this.decoders, decoder];
    return decoder;
  }

  /** Reports what is pending for a channel, without waiting for the rest of its frames, and forgets it. */
  private end(decoder: ChannelDecoder): void {
    for (let record = this.queue.waiting; record !== NO_RECORD; record = record.next) {
      if (record.period < decoder.nextPeriod) continue;
      decoder.decode(this.queue.windowAt(record), Effort.Expected);
      decoder.deliver(record, this.sink);
    }
    if (decoder.isSignalled) this.settings[decoder.channel.subchannel] = null;
    this.drop(decoder);
  }

  private drop(decoder: ChannelDecoder): void {
    const { rate, subchannel: own } = decoder.channel;
    this.ownLevels[sacchSideOf(this.timeslot, rate, own)].forget();
    this.decoders = this.decoders.filter((other) => other !== decoder);
    for (const subchannel of decoder.channel.subchannels) this.firstFreePeriods[subchannel] = decoder.nextPeriod;
  }

  private endedSlotsAt(period: number): number {
    let slots = 0;
    for (let subchannel = 0; subchannel < SUBCHANNEL_SLOTS.length; subchannel++) {
      if (period < this.firstFreePeriods[subchannel]) slots |= SUBCHANNEL_SLOTS[subchannel];
    }
    return slots;
  }

  private letGoBefore(period: number): void {
    for (let record = this.queue.letGoBefore(period); record; record = this.queue.letGoBefore(period)) {
      if (record.unclaimed !== 0 && record.isUndecodableTraffic) this.reportUndecodable(record);
    }
  }

  /** Reports only where no channel has reported later periods, so that each sub-channel's stay in order. */
  private reportUndecodable(record: PeriodRecord): void {
    const used = this.decoders.reduce((slots, { channel }) => slots | channel.slots, this.endedSlotsAt(record.period));
    this.undecodable?.report(record, ALL_SLOTS & ~used);
  }
}

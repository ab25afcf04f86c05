// Turns the bursts of one timeslot into the periods of the speech channels on it, with or without signalling.
import { LeadIn } from '../../../../frame-kind';
import { FRAMES_PER_PERIOD, WINDOW_PERIODS } from '../../../geometry';
import { BURST_SIZE, RateId } from '../../exchange';
import { controlSideOf, periodOf } from '../frame-numbers';
import { Channel, channelOf, possibleChannels } from '../frames/channel';
import { forgetLoadedPeriods } from '../frames/loaded-periods';
import { ALL_SLOTS, PeriodRecord, slotsOfSubchannel } from '../frames/period-record';
import { Effort } from '../frames/verdict';
import { dispose, Values } from '../memory';
import { Settings } from '../settings';
import { Burst } from './burst';
import { BurstReader } from './burst-reader';
import { ChannelDecoder } from './channel-decoder';
import { ChannelFinder } from './channel-finder';
import { Outbox } from './outbox';
import { OwnLevel } from './own-level';
import { RecordQueue, windowAt } from './record-queue';
import { reportUndecodable, UndecodableTraffic } from './undecodable-traffic';

/** Bursts that no channel accounts for are kept this long, to be decoded once their channel is found. */
const LEARNING_PERIODS = 150;
/** A channel that was found without signalling is forgotten after this long without a frame. */
const SILENCE_PERIODS = 500;
const SUBCHANNELS = 2;

@unmanaged
export class Receiver {
  readonly outbox: Outbox = new Outbox();
  private readonly reader: BurstReader = new BurstReader();
  private readonly queue: RecordQueue = new RecordQueue();
  /** The first of a list: one of full rate, or up to two of half rate. */
  private decoders: ChannelDecoder | null = null;
  /** By sub-channel. A full-rate channel is sub-channel 0. */
  private readonly settings: Values<Settings> = Values.of<Settings>(SUBCHANNELS);
  /** By sub-channel: the periods before these belong to channels that have ended. */
  private readonly firstFreePeriods: Values<i32> = Values.of<i32>(SUBCHANNELS);
  /** By the control frame that holds the SACCH. */
  private readonly ownLevels: Values<OwnLevel> = Values.of<OwnLevel>(SUBCHANNELS);
  private finder: ChannelFinder | null = null;
  private readonly undecodable: UndecodableTraffic = new UndecodableTraffic();

  constructor(
    private readonly timeslot: i32,
    private readonly uplink: bool,
  ) {
    for (let side = 0; side < SUBCHANNELS; side++) {
      this.settings[side] = Settings.blank();
      this.ownLevels[side] = new OwnLevel();
    }
  }

  free(): void {
    while (this.decoders !== null) this.drop(this.decoders!);
    this.forgetFinder();
    for (let side = 0; side < SUBCHANNELS; side++) {
      this.settings[side].free();
      this.ownLevels[side].free();
    }
    this.settings.free(SUBCHANNELS);
    this.firstFreePeriods.free(SUBCHANNELS);
    this.ownLevels.free(SUBCHANNELS);
    this.outbox.free();
    this.queue.free();
    dispose(this.reader);
    dispose(this.undecodable);
    dispose(this);
  }

  /** The bursts lie in a row. Their frame numbers must rise from one to the next. */
  take(bursts: usize, count: i32): void {
    forgetLoadedPeriods();
    for (let index = 0; index < count; index++) this.push(changetype<Burst>(bursts + index * BURST_SIZE));
    this.outbox.packet = 0;
  }

  /** Says what is known of a sub-channel from now on. Null releases it. */
  configure(subchannel: i32, settings: Settings | null): void {
    const rate = settings ? settings.rate : RateId.Unknown;
    const own = rate === RateId.Full ? 0 : subchannel;
    forgetLoadedPeriods();
    const running = this.decoderOf(own);
    if (running !== null && settings === null) this.end(running);
    while (rate !== RateId.Unknown && this.hasOtherRateThan(rate)) this.end(this.decoders!);

    if (settings) this.settings[own].copy(settings);
    else this.settings[own].clear();
    this.forgetFinder();
    const decoder = this.decoderOf(own);
    if (decoder) decoder.configure(this.settings[own]);
    else if (rate !== RateId.Unknown) this.start(channelOf(rate, own, this.uplink), this.queue.newest.period);
  }

  /** Reports all that is pending. No burst may follow. */
  finish(): void {
    const period = this.queue.newest.period;
    forgetLoadedPeriods();
    this.decodeUpTo(period);
    this.letGoBefore(period + 1);
  }

  private push(burst: Burst): void {
    const queue = this.queue;
    const frameNumber = burst.frameNumber;
    if (frameNumber - queue.newestFrameNumber >= FRAMES_PER_PERIOD) this.advanceTo(frameNumber, burst);
    const slot = i32(frameNumber - queue.newestFrameNumber);
    if (slot < FRAMES_PER_PERIOD)
      this.reader.read(burst, queue.newest, slot, this.isForeign(burst.level, frameNumber, slot));
    else if (this.reader.isGood(burst)) this.hearSacch(burst.level, frameNumber);
  }

  private hearSacch(level: i32, frameNumber: i64): void {
    const side = controlSideOf(frameNumber);
    this.queue.newest.sacch = 1 << side;
    this.queue.newest.sacchLevel = level;
    this.ownLevels[side].add(level, frameNumber);
  }

  private isForeign(level: i32, frameNumber: i64, slot: i32): bool {
    const decoder = this.decoders;
    if (decoder === null) return false;
    const side = (decoder.channel.isHalfRate ? slot : this.timeslot) & 1;
    return this.ownLevels[side].isForeign(level, frameNumber);
  }

  private advanceTo(frameNumber: i64, burst: Burst): void {
    const period = periodOf(frameNumber);
    if (period === this.queue.newest.period) return;
    this.outbox.packet = burst.packet;
    this.decodeUpTo(period - WINDOW_PERIODS);
    this.letGoBefore(period - LEARNING_PERIODS);
    this.queue.open(period, frameNumber, burst.time);
    this.queue.newest.everySlotReported = burst.everySlotReported;
  }

  private decodeUpTo(period: i32): void {
    for (let record = this.queue.waiting; record !== null && record.period <= period; record = record!.next) {
      this.decodeRecord(record);
      this.queue.waiting = record.next;
    }
  }

  private decodeRecord(record: PeriodRecord): void {
    const period = record.period;
    this.dropSilent(this.decoders, period);
    const window = windowAt(record);
    // Sets of slots: in which no other channel may be looked for, and for which some channel accounts.
    let taken = this.endedSlotsAt(period);
    let understood = taken;
    for (let decoder = this.decoders; decoder !== null; decoder = decoder!.next) {
      const isUnderstood = period < decoder.nextPeriod || decoder.decode(window, Effort.Expected);
      if (isUnderstood) understood |= decoder.channel.slots;
      if (decoder.isSignalled || (isUnderstood && decoder.holdsFrame)) taken |= decoder.channel.slots;
    }
    if (record.hasSignal(ALL_SLOTS & ~(understood | taken))) this.lookForChannels(record, taken);

    let claimed = taken;
    for (let decoder = this.decoders; decoder !== null; decoder = decoder!.next) {
      claimed |= decoder.channel.slots;
      if (period >= decoder.nextPeriod) decoder.deliver(record, this.outbox);
    }
    if (!record.hasSignal(ALL_SLOTS & ~claimed)) return;
    record.unclaimed = record.usable & ~claimed;
    this.undecodable.observe(record, this.queue.oldest);
  }

  private dropSilent(decoder: ChannelDecoder | null, period: i32): void {
    if (decoder === null) return;
    this.dropSilent(decoder.next, period);
    if (!decoder.isSignalled && period - decoder.lastActivePeriod > SILENCE_PERIODS) this.drop(decoder);
  }

  /** A channel that is found displaces those of the other rate: their calls have ended. */
  private lookForChannels(record: PeriodRecord, taken: i32): void {
    if (this.finder === null) this.finder = new ChannelFinder(this.timeslot, this.uplink, this.settings);
    for (let found = this.finder!.find(windowAt(record), taken, this.decoders); found !== 0; found &= found - 1) {
      const channel = possibleChannels(this.uplink)[ctz(found)];
      while (this.hasOtherRateThan(channel.rate)) this.drop(this.decoders!);
      const decoder = this.start(channel, 0);
      this.replay(decoder, record);
      decoder.decode(windowAt(record), Effort.Thorough);
      this.forgetFinder();
    }
  }

  private forgetFinder(): void {
    const finder = this.finder;
    if (finder) finder.free();
    this.finder = null;
  }

  /** Decodes the records before `end` for a channel that was just found, and reports them from its first frame on. */
  private replay(decoder: ChannelDecoder, end: PeriodRecord): void {
    let hasStarted = false;
    for (let record = this.queue.oldest; record !== null && record !== end; record = record!.next) {
      if (record.period < decoder.nextPeriod) continue;
      const isUnderstood = decoder.decode(windowAt(record), Effort.Thorough);
      const mayBeFrame = decoder.verdict.leadIn !== LeadIn.None || record.isUndecodableTraffic;
      if (isUnderstood ? decoder.holdsFrame : mayBeFrame) hasStarted = true;
      record.unclaimed &= ~decoder.channel.slots;
      decoder.deliver(record, hasStarted ? this.outbox : null);
    }
    decoder.lastActivePeriod = end.period;
  }

  private decoderOf(subchannel: i32): ChannelDecoder | null {
    let decoder = this.decoders;
    while (decoder !== null && decoder.channel.subchannel !== subchannel) decoder = decoder.next;
    return decoder;
  }

  private hasOtherRateThan(rate: RateId): bool {
    const decoder = this.decoders;
    return decoder !== null && decoder.channel.rate !== rate;
  }

  private start(channel: Channel, firstPeriod: i32): ChannelDecoder {
    const decoder = new ChannelDecoder(channel, this.timeslot);
    decoder.configure(this.settings[channel.subchannel]);
    decoder.nextPeriod = firstPeriod;
    for (let subchannel = 0; subchannel < SUBCHANNELS; subchannel++) {
      if (channel.covers(subchannel)) decoder.nextPeriod = max(decoder.nextPeriod, this.firstFreePeriods[subchannel]);
    }
    const other = this.decoders;
    if (other) other.next = decoder;
    else this.decoders = decoder;
    return decoder;
  }

  /** Reports what is pending for a channel, without waiting for the rest of its frames, and forgets it. */
  private end(decoder: ChannelDecoder): void {
    for (let record = this.queue.waiting; record !== null; record = record!.next) {
      if (record.period < decoder.nextPeriod) continue;
      decoder.decode(windowAt(record), Effort.Expected);
      decoder.deliver(record, this.outbox);
    }
    if (decoder.isSignalled) this.settings[decoder.channel.subchannel].clear();
    this.drop(decoder);
  }

  private drop(decoder: ChannelDecoder): void {
    const channel = decoder.channel;
    this.ownLevels[channel.sacchSideOn(this.timeslot)].forget();
    for (let subchannel = 0; subchannel < SUBCHANNELS; subchannel++) {
      if (channel.covers(subchannel)) this.firstFreePeriods[subchannel] = decoder.nextPeriod;
    }
    if (decoder === this.decoders) this.decoders = decoder.next;
    else this.decoders!.next = null;
    decoder.free();
  }

  private endedSlotsAt(period: i32): i32 {
    let slots = 0;
    for (let subchannel = 0; subchannel < SUBCHANNELS; subchannel++) {
      if (period < this.firstFreePeriods[subchannel]) slots |= slotsOfSubchannel(subchannel);
    }
    return slots;
  }

  private letGoBefore(period: i32): void {
    for (let record = this.queue.letGoBefore(period); record !== null; record = this.queue.letGoBefore(period)) {
      if (record.unclaimed === 0 || !record.isUndecodableTraffic) continue;
      // Only where no channel has reported later periods, so that each sub-channel's stay in order.
      let used = this.endedSlotsAt(record.period);
      for (let decoder = this.decoders; decoder !== null; decoder = decoder!.next) used |= decoder.channel.slots;
      reportUndecodable(record, ALL_SLOTS & ~used, this.uplink, this.outbox);
    }
  }
}

// Turns the bursts of one timeslot into the periods of the AMR channels on it, with or without signalling.
import type { Burst } from '../events';
import { FrameKind, LeadIn } from '../frame';
import { BurstReader } from './decoder/burst-reader';
import { Channel } from './decoder/channel';
import { ChannelDecoder } from './decoder/channel-decoder';
import { ChannelFinder } from './decoder/channel-finder';
import { Effort } from './decoder/frame-reader';
import { ALL_SLOTS, NO_RECORD, PeriodRecord, PeriodWindow, SUBCHANNEL_SLOTS } from './decoder/period-record';
import { UndecodableTraffic } from './decoder/undecodable-traffic';
import { WINDOW_PERIODS } from './kernel/trellis';
import { frameNumberOf, FRAMES_PER_PERIOD, periodOf, subchannelOf, TDMA_FRAME_SECONDS } from './multiframe';
import type { PeriodSink, ReceiverSettings } from './types';

/** Bursts that no channel accounts for are kept this long, to be decoded once their channel is found. */
const LEARNING_PERIODS = 150;
/** A channel that was found without signalling is forgotten after this long without a frame. */
const SILENCE_PERIODS = 500;

const SUBCHANNELS = [0, 1];

export class TimeslotReceiver {
  private readonly reader = new BurstReader();
  private readonly window = new PeriodWindow();
  /** Oldest first. Those from `decodedCount` on wait for the periods after them. */
  private readonly records: PeriodRecord[] = [];
  private readonly spareRecords: PeriodRecord[] = [];
  private decodedCount = 0;
  private newest = NO_RECORD;
  private newestFrameNumber = -Infinity;
  private everySlotReported = false;

  // By sub-channel. A full-rate channel is sub-channel 0.
  private readonly decoders: (ChannelDecoder | null)[] = [null, null];
  private readonly settings: (ReceiverSettings | null)[] = [null, null];
  /** Periods before these belong to channels that have ended. */
  private readonly firstFreePeriods = [-Infinity, -Infinity];

  private finder: ChannelFinder | null = null;
  private undecodable: UndecodableTraffic | null = null;
  /** Slots of the period being decoded whose channel has understood them, or found them empty. */
  private understoodSlots = 0;

  constructor(
    private readonly timeslot: number,
    private readonly uplink: boolean,
    private readonly sink: PeriodSink,
  ) {}

  /** `frameNumber` is the burst's, unwrapped. It must rise from one call to the next. */
  push(burst: Burst, frameNumber: number): void {
    this.everySlotReported = burst.everySlotReported;
    let slot = frameNumber - this.newestFrameNumber;
    if (slot >= FRAMES_PER_PERIOD) {
      const period = periodOf(frameNumber);
      if (period !== this.newest.period) this.open(period, frameNumber, burst.time);
      slot = frameNumber - this.newestFrameNumber;
    }
    if (slot < FRAMES_PER_PERIOD) this.reader.read(burst, this.newest, slot);
    else if (this.reader.isGood(burst)) this.newest.sacch = 1 << subchannelOf(frameNumber);
  }

  /** Says what is known of a sub-channel from now on. Null releases it. */
  configure(subchannel: number, settings: ReceiverSettings | null): void {
    const rate = settings?.rate;
    const own = rate === 'full' ? 0 : subchannel;
    for (const decoder of this.decoders) {
      if (!decoder) continue;
      const { channel } = decoder;
      const isReleased = !settings && channel.subchannel === own;
      if (isReleased || (rate && rate !== channel.rate)) this.end(decoder);
    }
    if (rate)
      this.settings.forEach((other, index) => other?.rate && other.rate !== rate && (this.settings[index] = null));
    this.settings[own] = settings;
    this.finder = null;
    if (rate && !this.decoders[own]) this.start(new Channel(rate, own, this.uplink), this.newest.period);
    else this.decoders[own]?.configure(settings);
  }

  /** Reports all that is pending. */
  finish(): void {
    this.decodeUpTo(Infinity);
    this.letGoBefore(Infinity);
    this.newest = NO_RECORD;
    this.newestFrameNumber = -Infinity;
  }

  private open(period: number, frameNumber: number, time: number): void {
    this.decodeUpTo(period - WINDOW_PERIODS);
    this.letGoBefore(period - LEARNING_PERIODS);
    this.newestFrameNumber = frameNumberOf(period, 'full', 0);
    this.newest = this.spareRecords.pop() ?? new PeriodRecord();
    this.newest.reset(period, time - (frameNumber - this.newestFrameNumber) * TDMA_FRAME_SECONDS);
    this.records.push(this.newest);
  }

  private decodeUpTo(period: number): void {
    const { records } = this;
    while (this.decodedCount < records.length && records[this.decodedCount].period <= period) {
      this.decodeRecord(this.decodedCount);
      this.decodedCount++;
    }
  }

  private decodeRecord(index: number): void {
    const window = this.window.moveTo(this.records, index);
    const record = window.first;
    let claimed = 0;
    this.understoodSlots = 0;
    for (const subchannel of SUBCHANNELS) {
      const decoder = this.decoders[subchannel];
      const free = this.firstFreePeriods[subchannel];
      if (record.period < free) claimed |= SUBCHANNEL_SLOTS[subchannel];
      if (!decoder || record.period < decoder.nextPeriod) continue;
      if (this.isLongSilent(decoder, record)) this.drop(decoder);
      else if (decoder.decode(window, this.everySlotReported, Effort.Expected))
        this.understoodSlots |= decoder.channel.slots;
    }
    if (record.hasSignal(ALL_SLOTS & ~(this.understoodSlots | claimed))) this.lookForChannels(index);

    for (const decoder of this.decoders) {
      if (!decoder) continue;
      claimed |= decoder.channel.slots;
      if (record.period >= decoder.nextPeriod) this.deliver(decoder, record);
    }
    if (!record.hasSignal(ALL_SLOTS & ~claimed)) return;
    record.unclaimed = record.good & ~claimed;
    (this.undecodable ??= new UndecodableTraffic(this.uplink, this.sink)).observe(record, this.records);
  }

  private isSignalled(decoder: ChannelDecoder): boolean {
    return Boolean(this.settings[decoder.channel.subchannel]?.rate);
  }

  private isLongSilent(decoder: ChannelDecoder, record: PeriodRecord): boolean {
    return record.period - decoder.lastActivePeriod > SILENCE_PERIODS && !this.isSignalled(decoder);
  }

  private deliver(decoder: ChannelDecoder, record: PeriodRecord): void {
    const { kind } = decoder.report;
    const isInUse =
      kind === FrameKind.SpeechBad ? record.looksLikeSpeech() : kind !== FrameKind.Idle && kind !== FrameKind.Unknown;
    if (isInUse) decoder.lastActivePeriod = record.period;
    decoder.deliver(record, this.sink);
  }

  /** A channel may displace those of the other rate, unless they are signalled or have just decoded a frame. */
  private readonly isPossible = (channel: Channel): boolean => {
    if (this.window.first.period < this.firstFreePeriodOf(channel)) return false;
    for (const decoder of this.decoders) {
      if (!decoder || (decoder.channel.slots & channel.slots) === 0) continue;
      if (decoder.channel.rate === channel.rate || this.isSignalled(decoder)) return false;
      if ((decoder.channel.slots & this.understoodSlots) !== 0 && decoder.report.kind !== FrameKind.Idle) return false;
    }
    return true;
  };

  private lookForChannels(index: number): void {
    if (this.settings[0]?.rate === 'full' || (this.settings[0]?.rate && this.settings[1]?.rate)) return;
    this.finder ??= new ChannelFinder(this.timeslot, this.uplink, this.settings);
    for (let channel; (channel = this.finder.find(this.window, this.isPossible));) {
      for (const decoder of this.decoders) if (decoder && decoder.channel.rate !== channel.rate) this.drop(decoder);
      const decoder = this.start(channel, -Infinity);
      this.replay(decoder, index);
      decoder.decode(this.window.moveTo(this.records, index), this.everySlotReported, Effort.Expected);
      this.understoodSlots |= channel.slots;
    }
  }

  /** Decodes the records before `end` for a channel that was just found, and reports them from its first frame on. */
  private replay(decoder: ChannelDecoder, end: number): void {
    let hasStarted = false;
    decoder.lastActivePeriod = this.records[end].period;
    for (let index = 0; index < end; index++) {
      const record = this.records[index];
      if (record.period < decoder.nextPeriod) continue;
      const isUnderstood = decoder.decode(
        this.window.moveTo(this.records, index),
        this.everySlotReported,
        Effort.Thorough,
      );
      const { kind, leadIn } = decoder.report;
      if (isUnderstood) hasStarted ||= kind !== FrameKind.Idle && kind !== FrameKind.Unknown;
      else hasStarted ||= leadIn !== LeadIn.None || record.isUndecodableTraffic;
      record.unclaimed &= ~decoder.channel.slots;
      decoder.deliver(record, hasStarted ? this.sink : null);
    }
  }

  private firstFreePeriodOf(channel: Channel): number {
    return channel.rate === 'full' ? Math.max(...this.firstFreePeriods) : this.firstFreePeriods[channel.subchannel];
  }

  private start(channel: Channel, firstPeriod: number): ChannelDecoder {
    const decoder = new ChannelDecoder(channel, this.timeslot);
    decoder.configure(this.settings[channel.subchannel]);
    decoder.nextPeriod = Math.max(firstPeriod, this.firstFreePeriodOf(channel));
    this.decoders[channel.subchannel] = decoder;
    return decoder;
  }

  /** Reports what is pending for a channel, without waiting for the rest of its frames, and drops it. */
  private end(decoder: ChannelDecoder): void {
    for (let index = this.decodedCount; index < this.records.length; index++) {
      const window = this.window.moveTo(this.records, index);
      if (window.first.period < decoder.nextPeriod) continue;
      decoder.decode(window, this.everySlotReported, Effort.Expected);
      this.deliver(decoder, window.first);
    }
    this.drop(decoder);
  }

  private drop({ channel, nextPeriod }: ChannelDecoder): void {
    this.decoders[channel.subchannel] = null;
    this.markUsed(channel.slots, nextPeriod);
  }

  private markUsed(slots: number, nextPeriod: number): void {
    for (const subchannel of SUBCHANNELS) {
      if ((slots & SUBCHANNEL_SLOTS[subchannel]) === 0) continue;
      this.firstFreePeriods[subchannel] = Math.max(this.firstFreePeriods[subchannel], nextPeriod);
    }
  }

  /** Frees decoded records, but keeps those from the first with unclaimed bursts since `period`. */
  private letGoBefore(period: number): void {
    const { records } = this;
    while (this.decodedCount > 0 && (records[0].unclaimed === 0 || records[0].period < period)) {
      const record = records[0];
      if (record.unclaimed !== 0 && record.isUndecodableTraffic) this.reportUndecodable(record);
      records.shift();
      this.decodedCount--;
      this.spareRecords.push(record);
    }
  }

  private reportUndecodable(record: PeriodRecord): void {
    const isFree = (subchannel: number): boolean =>
      !this.decoders[subchannel] && record.period >= this.firstFreePeriods[subchannel];
    if (this.decoders[0]?.channel.rate === 'full') return;
    if (SUBCHANNELS.every(isFree)) return this.undecodable?.report(record, null);
    for (const subchannel of SUBCHANNELS) {
      if (isFree(subchannel) && record.hasSignal(record.unclaimed & SUBCHANNEL_SLOTS[subchannel]))
        this.undecodable?.report(record, subchannel);
    }
  }
}

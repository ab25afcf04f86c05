import { NARROWBAND } from '../../amr/modes';
import { FULL_RATE } from '../../classic/codecs';
import { FrameKind, LeadIn, NO_MODE, type Rate } from '../../frame';
import { EVEN_FLAG, ODD_FLAG, STORED_BURST } from '../burst';
import { burstsPerPeriod, slotOf } from '../multiframe';
import { type AirPeriod, Reception } from '../types';
import { ALL_SLOTS, type PeriodRecord, type PeriodWindow, SUBCHANNEL_SLOTS } from './period-record';
import { countAt, sizeOf } from './slot-counts';

/** The longest frame, that of FR, and the byte in which a CRC follows it. */
const FRAME_OCTETS = FULL_RATE.frameBytes + 1;

/** Where one logical channel lies in the records of its timeslot. All timeslots share these objects. */
export class Channel {
  readonly slots: number;
  /** The half-rate sub-channels whose place it takes. */
  readonly subchannels: readonly number[];
  /** From the positions of sub-channel 0 to this one's. */
  readonly shift: number;
  readonly bursts: number;
  /** From one of its slots to the next. */
  readonly slotStep: number;
  // Its reports share these, as they are filled in only when a period is reported.
  private readonly burstPackets: Uint32Array;
  private readonly burstLevels: Int8Array;
  private readonly burstErrors: Uint8Array;

  constructor(
    readonly rate: Rate,
    readonly subchannel: number,
    readonly uplink: boolean,
  ) {
    this.slots = rate === 'full' ? ALL_SLOTS : SUBCHANNEL_SLOTS[subchannel];
    this.subchannels = rate === 'full' ? [0, 1] : [subchannel];
    this.shift = subchannel * STORED_BURST;
    this.bursts = burstsPerPeriod(rate);
    this.slotStep = slotOf(rate, 0, 1);
    this.burstPackets = new Uint32Array(this.bursts);
    this.burstLevels = new Int8Array(this.bursts);
    this.burstErrors = new Uint8Array(this.bursts);
  }

  createReport(): AirPeriod {
    return {
      rate: this.rate,
      subchannel: this.subchannel,
      period: 0,
      time: Number.NaN,
      codec: NARROWBAND.name,
      kind: FrameKind.SpeechBad,
      leadIn: LeadIn.None,
      inhibited: false,
      mode: NO_MODE,
      indexBeyondSet: false,
      bits: new Uint8Array(FRAME_OCTETS),
      bitErrors: 0,
      sacchHeard: false,
      sacchLevel: 0,
      level: 0,
      reception: Reception.Nothing,
      accessBurst: false,
      dummyBursts: 0,
      goodBursts: 0,
      burstPackets: this.burstPackets,
      burstLevels: this.burstLevels,
      burstErrors: this.burstErrors,
    };
  }

  /** The stealing flags of the frame that starts in the first period say that it is a FACCH. */
  isStolen(first: PeriodRecord, second: PeriodRecord): boolean {
    return first.flagSum(this.slots, EVEN_FLAG) + second.flagSum(this.slots, ODD_FLAG) < 0;
  }

  /** Turns noise away before any work is spent on it. */
  mayHoldFrame({ first, second }: PeriodWindow): boolean {
    const { slots } = this;
    if ((first.good & slots) !== 0) return true;
    const usable = first.usable & slots;
    return usable === slots || (sizeOf(usable) > 1 && second.hasSignal(slots));
  }

  /** Fills in what needs no decoding, and the wrong bits of each burst as `BurstErrors` gives them. */
  describeBursts(record: PeriodRecord, errors: number, report: AirPeriod): void {
    report.period = record.period;
    report.time = record.time;
    report.accessBurst = (record.access & this.slots) !== 0;
    report.dummyBursts = sizeOf(record.dummy & this.slots);
    report.goodBursts = sizeOf(record.good & this.slots);
    report.sacchLevel = record.sacchLevel;
    report.level = record.strongestLevel(this.slots);
    report.reception = record.receptionIn(this.slots);
    for (let burst = this.bursts - 1; burst >= 0; burst--) {
      const slot = this.subchannel + burst * this.slotStep;
      const isRecorded = ((record.recorded >> slot) & 1) === 1;
      report.burstPackets[burst] = isRecorded ? record.packets[slot] : 0;
      report.burstLevels[burst] = isRecorded ? record.levels[slot] : 0;
      report.burstErrors[burst] = countAt(errors, slot - this.subchannel);
      if (isRecorded) report.time = record.times[slot];
    }
  }
}

const CHANNELS = [false, true].map((uplink) => [
  new Channel('full', 0, uplink),
  new Channel('half', 0, uplink),
  new Channel('half', 1, uplink),
]);

/** The three channels that a timeslot may hold. */
export function possibleChannels(uplink: boolean): readonly Channel[] {
  return CHANNELS[Number(uplink)];
}

export function channelOf(rate: Rate, subchannel: number, uplink: boolean): Channel {
  return possibleChannels(uplink)[rate === 'full' ? 0 : 1 + subchannel];
}

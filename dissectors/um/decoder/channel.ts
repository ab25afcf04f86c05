import { NARROWBAND } from '../../amr/modes';
import { FrameKind, LeadIn, NO_MODE, type Rate } from '../../frame';
import { STORED_BURST } from '../burst';
import { countOnes } from '../coding/bits';
import { burstsPerPeriod, slotOf } from '../multiframe';
import { type AirPeriod, Reception } from '../types';
import { ALL_SLOTS, type PeriodRecord, SUBCHANNEL_SLOTS } from './period-record';

const FRAME_OCTETS = Math.ceil(Math.max(...NARROWBAND.frameBits) / 8);

/** The three channels that a timeslot may hold. */
export function possibleChannels(uplink: boolean): Channel[] {
  return [new Channel('full', 0, uplink), new Channel('half', 0, uplink), new Channel('half', 1, uplink)];
}

/** Where one logical channel lies in the records of its timeslot. */
export class Channel {
  readonly slots: number;
  /** The half-rate sub-channels whose place it takes. */
  readonly subchannels: readonly number[];
  /** From the positions of sub-channel 0 to this one's. */
  readonly shift: number;
  readonly bursts: number;
  /** From one of its slots to the next. */
  readonly slotStep: number;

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
  }

  createReport(): AirPeriod {
    return {
      rate: this.rate,
      subchannel: this.subchannel,
      period: 0,
      time: Number.NaN,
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
      burstPackets: new Uint32Array(this.bursts),
      burstLevels: new Int8Array(this.bursts),
      burstErrors: new Uint8Array(this.bursts),
    };
  }

  /** Fills in what needs no decoding. */
  describeBursts(record: PeriodRecord, report: AirPeriod): void {
    report.period = record.period;
    report.time = record.time;
    report.accessBurst = (record.access & this.slots) !== 0;
    report.dummyBursts = countOnes(record.dummy & this.slots);
    report.goodBursts = countOnes(record.good & this.slots);
    report.sacchLevel = record.sacchLevel;
    report.level = record.strongestLevel(this.slots);
    report.reception = record.receptionIn(this.slots);
    for (let burst = this.bursts - 1; burst >= 0; burst--) {
      const slot = this.subchannel + burst * this.slotStep;
      const isRecorded = ((record.recorded >> slot) & 1) === 1;
      report.burstPackets[burst] = isRecorded ? record.packets[slot] : 0;
      report.burstLevels[burst] = isRecorded ? record.levels[slot] : 0;
      if (isRecorded) report.time = record.times[slot];
    }
  }
}

// Turns what assembly/timeslot/outbox.ts has written into `AirPeriod`s.
import { FrameKind, LeadIn, NO_MODE, type Rate } from '../../frame';
import { burstsPerPeriod } from '../multiframe';
import { Reception } from '../reception';
import type { AirPeriod, PeriodSink } from '../types';
import { codecNameOf } from './codec-ids';
import { CodecId, FRAME_OCTETS, PERIOD_SIZE, PeriodByte, PeriodWord, RateId } from './exchange';
import type { Kernel } from './wasm';

/** The arrays of a period are views of these words, as copying words is quicker than making views. */
const arrays = new Int32Array(PeriodWord.Count);

function blankPeriod(rate: Rate | null): AirPeriod {
  const bursts = burstsPerPeriod(rate ?? 'full');
  return {
    rate,
    subchannel: 0,
    period: 0,
    reportedAt: 0,
    time: Number.NaN,
    codec: codecNameOf(CodecId.Amr),
    kind: FrameKind.SpeechBad,
    leadIn: LeadIn.None,
    inhibited: false,
    mode: NO_MODE,
    indexBeyondSet: false,
    bits: new Uint8Array(arrays.buffer, 4 * PeriodWord.Bits, FRAME_OCTETS),
    bitErrors: 0,
    sacchHeard: false,
    sacchLevel: 0,
    level: 0,
    reception: Reception.Nothing,
    accessBurst: false,
    dummyBursts: 0,
    goodBursts: 0,
    burstPackets: new Uint32Array(arrays.buffer, 4 * PeriodWord.BurstPackets, bursts),
    burstLevels: new Int8Array(arrays.buffer, 4 * PeriodWord.BurstLevels, bursts),
    burstErrors: new Uint8Array(arrays.buffer, 4 * PeriodWord.BurstErrors, bursts),
  };
}

const PERIODS_BY_RATE: Readonly<Record<RateId, AirPeriod>> = [
  blankPeriod(null),
  blankPeriod('full'),
  blankPeriod('half'),
];

function periodAt({ bytes, words, doubles }: Kernel, address: number): AirPeriod {
  const start = address >> 2;
  const period = PERIODS_BY_RATE[bytes[address + PeriodByte.Rate] as RateId];
  period.subchannel = bytes[address + PeriodByte.Subchannel];
  period.period = words[start + PeriodWord.Period];
  period.reportedAt = words[start + PeriodWord.ReportedAt] >>> 0;
  period.time = doubles[(start + PeriodWord.Time) >> 1];
  period.codec = codecNameOf(bytes[address + PeriodByte.Codec]);
  period.kind = bytes[address + PeriodByte.Kind];
  period.leadIn = bytes[address + PeriodByte.LeadIn];
  period.inhibited = bytes[address + PeriodByte.Inhibited] === 1;
  period.mode = bytes[address + PeriodByte.Mode];
  period.indexBeyondSet = bytes[address + PeriodByte.IndexBeyondSet] === 1;
  period.bitErrors = words[start + PeriodWord.BitErrors];
  period.sacchHeard = bytes[address + PeriodByte.SacchHeard] === 1;
  period.sacchLevel = words[start + PeriodWord.SacchLevel];
  period.level = words[start + PeriodWord.Level];
  period.reception = bytes[address + PeriodByte.Reception];
  period.accessBurst = bytes[address + PeriodByte.AccessBurst] === 1;
  period.goodBursts = bytes[address + PeriodByte.GoodBursts];
  period.dummyBursts = bytes[address + PeriodByte.DummyBursts];
  for (let word: number = PeriodWord.BurstPackets; word < PeriodWord.Count; word++) arrays[word] = words[start + word];
  return period;
}

export function readPeriods(kernel: Kernel, address: number, count: number, sink: PeriodSink): void {
  const end = address + PERIOD_SIZE * count;
  kernel.reach(end);
  for (let at = address; at < end; at += PERIOD_SIZE) sink.period(periodAt(kernel, at));
}

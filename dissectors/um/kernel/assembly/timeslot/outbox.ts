import { PERIOD_SIZE, PeriodByte, PeriodWord, RateId } from '../../exchange';
import { Channel } from '../frames/channel';
import { PeriodRecord } from '../frames/period-record';
import { countAt } from '../frames/slot-counts';
import { Verdict } from '../frames/verdict';
import { allocate, dispose, release, VECTOR } from '../memory';

/** A timeslot without a call reports nothing, and most others a few periods at a time. */
const FIRST_CAPACITY = 4;

/** The periods that a timeslot has reported, until TypeScript takes them. */
@unmanaged
export class Outbox {
  periods: usize = 0;
  count: i32 = 0;
  /** The packet of the burst that is being taken; 0 if there is none. */
  packet: u32 = 0;
  private capacity: i32 = 0;

  /** `errors` are the wrong bits of each burst, as `BurstErrors` gives them. */
  add(rate: RateId, channel: Channel, record: PeriodRecord, verdict: Verdict, errors: i32, sacchHeard: bool): void {
    if (this.count === this.capacity) this.grow();
    const entry = this.periods + PERIOD_SIZE * this.count++;
    store<u32>(entry, this.packet, 4 * PeriodWord.ReportedAt);
    store<u8>(entry, rate, PeriodByte.Rate);
    store<u8>(entry, channel.subchannel, PeriodByte.Subchannel);
    store<u8>(entry, sacchHeard, PeriodByte.SacchHeard);
    writeVerdict(entry, verdict);
    writeReception(entry, record, channel.slots);
    writeBursts(entry, record, channel, errors);
  }

  free(): void {
    if (this.capacity > 0) release(this.periods, this.capacity * PERIOD_SIZE);
    dispose(this);
  }

  private grow(): void {
    const capacity = max(FIRST_CAPACITY, 2 * this.capacity);
    const periods = allocate(capacity * PERIOD_SIZE);
    memory.copy(periods, this.periods, this.count * PERIOD_SIZE);
    if (this.capacity > 0) release(this.periods, this.capacity * PERIOD_SIZE);
    this.periods = periods;
    this.capacity = capacity;
  }
}

function writeVerdict(entry: usize, verdict: Verdict): void {
  store<u8>(entry, verdict.codec, PeriodByte.Codec);
  store<u8>(entry, verdict.kind, PeriodByte.Kind);
  store<u8>(entry, verdict.leadIn, PeriodByte.LeadIn);
  store<u8>(entry, verdict.mode, PeriodByte.Mode);
  store<u8>(entry, verdict.inhibited, PeriodByte.Inhibited);
  store<u8>(entry, verdict.indexBeyondSet, PeriodByte.IndexBeyondSet);
  store<i32>(entry, verdict.bitErrors, 4 * PeriodWord.BitErrors);
  const from = verdict.bits.address;
  const to = entry + 4 * PeriodWord.Bits;
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, VECTOR), VECTOR);
  store<u16>(to, load<u16>(from, 2 * VECTOR), 2 * VECTOR);
}

function writeReception(entry: usize, record: PeriodRecord, slots: i32): void {
  store<i32>(entry, record.period, 4 * PeriodWord.Period);
  store<i32>(entry, record.sacchLevel, 4 * PeriodWord.SacchLevel);
  store<i32>(entry, record.strongestLevel(slots), 4 * PeriodWord.Level);
  store<u8>(entry, record.receptionIn(slots), PeriodByte.Reception);
  store<u8>(entry, (record.access & slots) !== 0, PeriodByte.AccessBurst);
  store<u8>(entry, popcnt(record.good & slots), PeriodByte.GoodBursts);
  store<u8>(entry, popcnt(record.dummy & slots), PeriodByte.DummyBursts);
}

function writeBursts(entry: usize, record: PeriodRecord, channel: Channel, errors: i32): void {
  const recorded = record.recorded & channel.slots;
  store<f64>(entry, recorded === 0 ? record.time : record.times[ctz(recorded)], 4 * PeriodWord.Time);
  for (let burst = 0; burst < channel.bursts; burst++) {
    const slot = channel.slotOf(burst);
    const isRecorded = ((recorded >> slot) & 1) === 1;
    store<u32>(entry + 4 * burst, isRecorded ? record.packets[slot] : 0, 4 * PeriodWord.BurstPackets);
    store<i8>(entry + burst, isRecorded ? record.levels[slot] : 0, 4 * PeriodWord.BurstLevels);
    store<u8>(entry + burst, countAt(errors, slot - channel.subchannel), 4 * PeriodWord.BurstErrors);
  }
}

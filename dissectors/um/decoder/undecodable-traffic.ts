import type { AirPeriod, PeriodSink } from '../types';
import { type Channel, possibleChannels } from './channel';
import { NO_RECORD, type PeriodRecord, SUBCHANNEL_SLOTS } from './period-record';

/** Periods that look like speech, less those that do not, before a timeslot is taken to hold a call. */
const CONVINCING_PERIODS = 6;
/** The most that is remembered, which is how long a run of FACCH may then be. */
const REMEMBERED_PERIODS = 50;

/** An equaliser bends noise towards the training sequence, but seldom far enough in two bursts at once. */
function weightOf(record: PeriodRecord): number {
  if (!record.looksLikeSpeech()) return -1;
  const isPlain = record.isWellReceived(SUBCHANNEL_SLOTS[0]) || record.isWellReceived(SUBCHANNEL_SLOTS[1]);
  return isPlain || (record.certain & record.unclaimed) !== 0 ? 1 : 0;
}

/** Tells a call that does not decode, being ciphered or no speech, from control and packet channels, and reports it. */
export class UndecodableTraffic {
  private score = 0;
  private readonly outlets: readonly { channel: Channel; report: AirPeriod }[];

  constructor(
    uplink: boolean,
    private readonly sink: PeriodSink,
  ) {
    this.outlets = possibleChannels(uplink).map((channel) => ({
      channel,
      report: Object.assign(channel.createReport(), { rate: channel.rate === 'full' ? null : channel.rate }),
    }));
  }

  /** Weighs a record with unclaimed bursts. The records from `oldest` on may still be claimed. */
  observe(record: PeriodRecord, oldest: PeriodRecord): void {
    const wasConvinced = this.score >= CONVINCING_PERIODS;
    this.score = Math.max(0, Math.min(this.score + weightOf(record), REMEMBERED_PERIODS));
    if (this.score < CONVINCING_PERIODS) return;
    record.isUndecodableTraffic = true;
    if (wasConvinced) return;
    for (let held = oldest; held !== NO_RECORD; held = held.next) held.isUndecodableTraffic ||= held.looksLikeSpeech();
  }

  /** Reports the bursts in the `free` slots as a bad frame. The rate is unknown unless the other slots show it. */
  report(record: PeriodRecord, free: number): void {
    const outlet = this.outlets.find(({ channel }) => channel.slots === free);
    if (!outlet || !record.hasSignal(free)) return;
    const { channel, report } = outlet;
    channel.describeBursts(record, 0, report);
    report.sacchHeard = channel.subchannels.some((subchannel) => (record.sacch >> subchannel) & 1);
    this.sink.period(report);
  }
}

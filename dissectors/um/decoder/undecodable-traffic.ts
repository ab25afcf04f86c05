import type { AirPeriod, PeriodSink } from '../types';
import { Channel } from './channel';
import type { PeriodRecord } from './period-record';

/** Periods that look like speech, less those that do not, before a timeslot is taken to hold a call. */
const CONVINCING_PERIODS = 6;
/** The most that is remembered, which is how long a run of FACCH may then be. */
const REMEMBERED_PERIODS = 50;

/** Tells a call that does not decode, being ciphered or not AMR, from control and packet channels, and reports it. */
export class UndecodableTraffic {
  private score = 0;
  /** Sub-channels 0 and 1, and the whole timeslot. */
  private readonly outlets: readonly { channel: Channel; report: AirPeriod }[];

  constructor(
    uplink: boolean,
    private readonly sink: PeriodSink,
  ) {
    const channels = [new Channel('half', 0, uplink), new Channel('half', 1, uplink), new Channel('full', 0, uplink)];
    this.outlets = channels.map((channel) => ({ channel, report: channel.createReport() }));
    this.outlets[2].report.rate = null;
  }

  /** Weighs a record with unclaimed bursts. `held` are the records that may still be claimed. */
  observe(record: PeriodRecord, held: readonly PeriodRecord[]): void {
    const wasConvinced = this.score >= CONVINCING_PERIODS;
    const step = record.looksLikeSpeech() ? 1 : -1;
    this.score = Math.max(0, Math.min(this.score + step, REMEMBERED_PERIODS));
    if (this.score < CONVINCING_PERIODS) return;
    record.isUndecodableTraffic = true;
    if (!wasConvinced) for (const other of held) other.isUndecodableTraffic ||= other.looksLikeSpeech();
  }

  /** Reports a record's bursts as a bad frame: of one sub-channel, or for null of a channel of unknown rate. */
  report(record: PeriodRecord, subchannel: number | null): void {
    const { channel, report } = this.outlets[subchannel ?? 2];
    channel.describeBursts(record, report);
    report.sacchHeard = (subchannel === null ? record.sacch : record.sacch & (1 << subchannel)) !== 0;
    this.sink.period(report);
  }
}

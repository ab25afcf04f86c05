import { RateId } from '../../exchange';
import { POSSIBLE_CHANNELS, possibleChannels } from '../frames/channel';
import { PeriodRecord, slotsOfSubchannel } from '../frames/period-record';
import { Verdict } from '../frames/verdict';
import { Outbox } from './outbox';

/** Periods that look like speech, less those that do not, before a timeslot is taken to hold a call. */
const CONVINCING_PERIODS = 6;
/** The most that is remembered, which is how long a run of FACCH may then be. */
const REMEMBERED_PERIODS = 50;

const BAD_FRAME = new Verdict();

/** An equaliser bends noise towards the training sequence, but seldom far enough in two bursts at once. */
function weightOf(record: PeriodRecord): i32 {
  if (!record.looksLikeSpeech()) return -1;
  const isPlain = record.isWellReceived(slotsOfSubchannel(0)) || record.isWellReceived(slotsOfSubchannel(1));
  return isPlain || (record.certain & record.unclaimed) !== 0 ? 1 : 0;
}

/** Tells a call that does not decode, being ciphered or no speech, from control and packet channels. */
@unmanaged
export class UndecodableTraffic {
  private score: i32 = 0;

  /** Weighs a record with unclaimed bursts. The records from `oldest` on may still be claimed. */
  observe(record: PeriodRecord, oldest: PeriodRecord | null): void {
    const wasConvinced = this.score >= CONVINCING_PERIODS;
    this.score = max(0, min(this.score + weightOf(record), REMEMBERED_PERIODS));
    if (this.score < CONVINCING_PERIODS) return;
    record.isUndecodableTraffic = true;
    if (wasConvinced) return;
    for (let held = oldest; held !== null; held = held!.next) {
      if (held.looksLikeSpeech()) held.isUndecodableTraffic = true;
    }
  }
}

/** Reports the bursts in the `free` slots as a bad frame. The rate is unknown unless the other slots show it. */
export function reportUndecodable(record: PeriodRecord, free: i32, uplink: bool, outbox: Outbox): void {
  for (let index = 0; index < POSSIBLE_CHANNELS; index++) {
    const channel = possibleChannels(uplink)[index];
    if (channel.slots !== free || !record.hasSignal(free)) continue;
    const sacch = channel.isHalfRate ? record.sacch & (1 << channel.subchannel) : record.sacch;
    outbox.add(channel.isHalfRate ? RateId.Half : RateId.Unknown, channel, record, BAD_FRAME, 0, sacch !== 0);
  }
}

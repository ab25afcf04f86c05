import { EVEN_FLAG, FRAMES_PER_PERIOD, ODD_FLAG, STORED_BURST } from '../../../geometry';
import { RateId } from '../../exchange';
import { RateTables, TABLES } from '../blocks/tables';
import { Values } from '../memory';
import { LOADED } from './loaded-periods';
import { ALL_SLOTS, PeriodRecord, PeriodWindow, slotsOfSubchannel } from './period-record';

/** A timeslot may hold a full-rate channel, and two of half rate. */
export const POSSIBLE_CHANNELS = 3;

/** Where one logical channel lies in the records of its timeslot. All timeslots share these objects. */
@unmanaged
export class Channel {
  readonly isHalfRate: bool;
  readonly slots: i32;
  readonly bursts: i32;
  readonly tables: RateTables;

  constructor(
    readonly rate: RateId,
    readonly subchannel: i32,
    readonly uplink: bool,
  ) {
    const isHalfRate = rate === RateId.Half;
    this.isHalfRate = isHalfRate;
    this.slots = isHalfRate ? slotsOfSubchannel(subchannel) : ALL_SLOTS;
    this.bursts = isHalfRate ? FRAMES_PER_PERIOD / 2 : FRAMES_PER_PERIOD;
    this.tables = isHalfRate ? TABLES.halfRate : TABLES.fullRate;
  }

  /** Where its soft bits start among the loaded ones. Positions in tables are those of sub-channel 0. */
  get soft(): usize {
    return LOADED + this.subchannel * STORED_BURST;
  }

  /** Which of a period's four frames holds one of its bursts. */
  slotOf(burst: i32): i32 {
    return this.isHalfRate ? this.subchannel + 2 * burst : burst;
  }

  /** It takes the place of this half-rate sub-channel. */
  covers(subchannel: i32): bool {
    return !this.isHalfRate || subchannel === this.subchannel;
  }

  /** Which of the multiframe's two control frames is its SACCH. */
  sacchSideOn(timeslot: i32): i32 {
    return this.isHalfRate ? this.subchannel : timeslot & 1;
  }

  /** A frame that starts in this period carries the mode indication, not the mode request (TS 45.009 §3.2.1.3). */
  indicatesModeIn(period: i32): bool {
    return ((period & 1) === 0) === this.uplink;
  }

  /** The stealing flags of the frame that starts in the first period say that it is a FACCH. */
  isStolen(first: PeriodRecord, second: PeriodRecord): bool {
    return first.flagSum(this.slots, EVEN_FLAG) + second.flagSum(this.slots, ODD_FLAG) < 0;
  }

  /** Turns noise away before any work is spent on it. */
  mayHoldFrame(window: PeriodWindow): bool {
    const slots = this.slots;
    if ((window.first.good & slots) !== 0) return true;
    const usable = window.first.usable & slots;
    return usable === slots || (popcnt(usable) > 1 && window.second.hasSignal(slots));
  }
}

function channelsOf(uplink: bool): Values<Channel> {
  const channels = Values.of<Channel>(POSSIBLE_CHANNELS);
  channels[0] = new Channel(RateId.Full, 0, uplink);
  channels[1] = new Channel(RateId.Half, 0, uplink);
  channels[2] = new Channel(RateId.Half, 1, uplink);
  return channels;
}

const UPLINK_CHANNELS = channelsOf(true);
const DOWNLINK_CHANNELS = channelsOf(false);

export function possibleChannels(uplink: bool): Values<Channel> {
  return uplink ? UPLINK_CHANNELS : DOWNLINK_CHANNELS;
}

export function channelOf(rate: RateId, subchannel: i32, uplink: bool): Channel {
  return possibleChannels(uplink)[rate === RateId.Full ? 0 : 1 + subchannel];
}

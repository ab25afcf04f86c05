import type { Observed } from '../../dissectors/events';

/** Packets from several queues are out of order by less than this. */
const STEP_BACK_SECONDS = 2;
/** So many packets in a row that are behind show that the clock was set back, and not that two clocks are mixed. */
const PACKETS_AFTER_STEP_BACK = 200;

/** Counts the seconds of a capture. A leap of its clock, or a time with no packet, counts as one. */
export class SecondCounter {
  private nextTime = -Infinity;
  private packetsBehind = 0;

  /** True for the first packet of each second. */
  turnsAt(now: Pick<Observed, 'time'>): boolean {
    const isWithin = now.time < this.nextTime && now.time >= this.nextTime - STEP_BACK_SECONDS;
    if (!isWithin) return this.turnsOutside(now.time);
    this.packetsBehind = 0;
    return false;
  }

  private turnsOutside(time: number): boolean {
    if (time < this.nextTime && ++this.packetsBehind < PACKETS_AFTER_STEP_BACK) return false;
    this.nextTime = time + 1;
    this.packetsBehind = 0;
    return true;
  }
}

/** Packets from several queues are out of order by less than this. */
const STEP_BACK_SECONDS = 2;
/** So many packets in a row that are behind show that the clock was set back, and not that two clocks are mixed. */
const PACKETS_AFTER_STEP_BACK = 200;

/** Counts the seconds of a capture. A leap of its clock, or a time with no packet, counts as one. */
export class SecondCounter {
  private nextTime = -Infinity;
  private packetsBehind = 0;

  /** True for the first packet of each second. */
  turnsAt(time: number): boolean {
    if (time < this.nextTime) {
      this.packetsBehind = time < this.nextTime - STEP_BACK_SECONDS ? this.packetsBehind + 1 : 0;
      if (this.packetsBehind < PACKETS_AFTER_STEP_BACK) return false;
    }
    this.nextTime = time + 1;
    this.packetsBehind = 0;
    return true;
  }
}

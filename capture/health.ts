import type { PacketRecord } from './containers/container';

/** Packets from several queues or interfaces are always a little out of order. */
const NOTABLE_STEP_BACK_SECONDS = 1;
/** NTP slews a smaller error away, and steps the clock for a larger one. */
const CLOCK_STEP_SECONDS = 0.128;

/** Watches one input's packets for what the user should know about how it was captured. */
export class InputHealth {
  packets = 0;
  dropped = 0;
  /** Of the latest packet, in seconds since the capture's first. */
  latestTime = 0;
  /** The highest time before the clock stepped back. */
  highestTime = -Infinity;
  private clockRuns = false;
  private stepsBack = 0;
  private firstStepBack = { packet: 0, seconds: 0 };
  private cutPackets = 0;
  private longestCut = 0;
  private firstShortfall = 0;
  private looksSnapped = false;

  get wasSetBack(): boolean {
    return this.highestTime > -Infinity;
  }

  observe(record: PacketRecord): void {
    if (this.packets++ > 0 && record.time !== this.latestTime) {
      this.clockRuns = true;
      const stepBack = this.latestTime - record.time;
      if (stepBack > CLOCK_STEP_SECONDS) this.highestTime = Math.max(this.highestTime, this.latestTime);
      if (stepBack > NOTABLE_STEP_BACK_SECONDS && this.stepsBack++ === 0) {
        this.firstStepBack = { packet: record.number, seconds: stepBack };
      }
    }
    this.latestTime = record.time;
    if (record.originalLength > record.end - record.start) this.observeCut(record);
  }

  warnings(name: string): string[] {
    const warnings: string[] = [];
    if (this.cutPackets > 0 && (this.looksSnapped || this.cutPackets < this.packets)) {
      warnings.push(
        `The snap length of ${name} is too short: ${this.cutPackets} of its ${this.packets} packets are cut to ` +
          `${this.longestCut} bytes. Capture with "tcpdump -s 0" to keep them whole.`,
      );
    }
    if (this.dropped > 0) {
      warnings.push(
        `The host that captured ${name} dropped ${this.dropped} of the packets. ` +
          'Capture with a narrower filter, or a larger buffer ("tcpdump -B 65536").',
      );
    }
    if (this.packets > 1 && !this.clockRuns) {
      warnings.push(`All packets of ${name} have the same timestamp, so delay and jitter cannot be judged.`);
    }
    if (this.stepsBack > 0) {
      const { packet, seconds } = this.firstStepBack;
      const others = this.stepsBack > 1 ? `, the first of ${this.stepsBack} such steps` : '';
      warnings.push(`The timestamps of ${name} step back by ${seconds.toFixed(1)} s at packet ${packet}${others}.`);
    }
    return warnings;
  }

  /** Where every packet lacks the same number of bytes, a header was stripped ("editcap -C") and nothing is lost. */
  private observeCut(record: PacketRecord): void {
    const captured = record.end - record.start;
    const shortfall = record.originalLength - captured;
    if (this.cutPackets++ === 0) this.firstShortfall = shortfall;
    if (shortfall !== this.firstShortfall || captured === record.snapLength) this.looksSnapped = true;
    if (captured > this.longestCut) this.longestCut = captured;
  }
}

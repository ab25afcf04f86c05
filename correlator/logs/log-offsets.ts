// A text log has the BTS's clock, in any time zone, or none. Its frame numbers tell where it belongs in the capture.
import { framesBetween, TDMA_FRAME_SECONDS } from '../../capture/frame-clock';
import type { LogReport, OnAir, RslMessage } from '../../dissectors/events';
import { REDUCED_FRAMES } from '../align/clock-offsets';
import { addTo } from '../grouping';

const CYCLE_SECONDS = REDUCED_FRAMES * TDMA_FRAME_SECONDS;
/** Clocks that agree this well by frame number do not do so by chance, a whole number of cycles apart. */
const SAME_CLOCK_SECONDS = 3;
/** A call's first line comes at once, or in a log of the DTX lines alone with its first pause. */
const LONGEST_START_SECONDS = 20;
/** The first calls of each input settle it, and bound the cost. */
const MOST_STARTS = 500;

interface Sighting {
  readonly time: number;
  readonly frameNumber: number;
}

interface Start extends Sighting {
  readonly timeslot: number;
  readonly subchannel: number;
}

interface Run extends Sighting {
  lastTime: number;
}

export class LogOffsets {
  /** By file. */
  private readonly logs = new Map<number, Run & { readonly starts: Start[] }>();
  private readonly activations: Start[] = [];
  /** By carrier. */
  private readonly carriers: (Run | undefined)[] = [];

  line({ carrier, file, time, frameNumber, timeslot, subchannel }: LogReport, opensStay: boolean): void {
    if (frameNumber === null) return;
    if (carrier.host !== '') return this.onAir({ carrier, time, frameNumber });
    const log = this.logs.get(file) ?? { time, frameNumber, lastTime: time, starts: [] };
    this.logs.set(file, log);
    log.lastTime = time;
    if (opensStay && !carrier.trace && log.starts.length < MOST_STARTS) {
      log.starts.push({ time, frameNumber, timeslot, subchannel });
    }
  }

  onAir({ carrier, time, frameNumber }: Pick<OnAir, 'carrier' | 'time' | 'frameNumber'>): void {
    const run = (this.carriers[carrier.id] ??= { time, frameNumber, lastTime: time });
    run.lastTime = time;
  }

  rsl({ time, reducedFrameNumber: frameNumber, lchan: { timeslot, subchannel } }: RslMessage): void {
    if (frameNumber === undefined || this.activations.length >= MOST_STARTS) return;
    this.activations.push({ time, frameNumber, timeslot, subchannel });
  }

  /** Seconds to add, by file. */
  result(): Map<number, number> {
    const offsets = new Map<number, number>();
    for (const [file, log] of this.logs) {
      const offset = this.ifClocksAgree(log) ?? this.byCarriers(log) ?? this.byActivations(log.starts);
      if (offset !== undefined) offsets.set(file, offset);
    }
    return offsets;
  }

  private ifClocksAgree(log: Sighting): number | undefined {
    const offsets = this.activations.map((activation) => offsetBetween(log, activation, REDUCED_FRAMES));
    const rests = offsets.map((offset) => offset - Math.round(offset / CYCLE_SECONDS) * CYCLE_SECONDS);
    return rests.find((rest) => Math.abs(rest) < SAME_CLOCK_SECONDS);
  }

  /** A carrier that was captured while the log was written. Another BTS counts other frames. */
  private byCarriers(log: Run): number | undefined {
    for (const run of this.carriers) {
      const offset = run ? offsetBetween(log, run) : NaN;
      if (run && log.time + offset <= run.lastTime && log.lastTime + offset >= run.time) return offset;
    }
    return undefined;
  }

  /** RSL's frame number repeats every 196 s. The right cycle is that in which the lchans start as they are activated. */
  private byActivations(starts: readonly Start[]): number | undefined {
    const votes = new Map<number, { offset: number; weight: number }[]>();
    let first: number | undefined;
    for (const start of starts) {
      for (const activation of this.activations) {
        const wait = framesBetween(activation.frameNumber, start.frameNumber, REDUCED_FRAMES) * TDMA_FRAME_SECONDS;
        const isSameLchan = start.timeslot === activation.timeslot && start.subchannel === activation.subchannel;
        if (!isSameLchan || wait < -1 || wait > LONGEST_START_SECONDS) continue;
        const offset = offsetBetween(start, activation, REDUCED_FRAMES);
        first ??= offset;
        addTo(votes, Math.round((offset - first) / SAME_CLOCK_SECONDS), { offset, weight: 1 / (1 + Math.abs(wait)) });
      }
    }
    const weightOf = (group: readonly { weight: number }[]): number =>
      group.reduce((sum, { weight }) => sum + weight, 0);
    return [...votes.values()].sort((a, b) => weightOf(b) - weightOf(a)).at(0)?.[0].offset;
  }
}

/** What makes the log's frame fall where the other's clock has it. */
function offsetBetween(log: Sighting, other: Sighting, cycle?: number): number {
  return other.time + framesBetween(other.frameNumber, log.frameNumber, cycle) * TDMA_FRAME_SECONDS - log.time;
}

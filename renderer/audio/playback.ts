import type { TimeRange } from '../state/time-range';
import type { SoundTiles } from './sound-tiles';

/** Sound is scheduled this far ahead, which outlasts the timers of a hidden window. */
const AHEAD_SECONDS = 2;
const START_DELAY_SECONDS = 0.05;
const POLL_MS = 50;
const SHORTEST_PIECE_SECONDS = 0.001;

export interface PlaybackPlan {
  readonly range: TimeRange;
  readonly start: number;
  readonly loops: boolean;
}

/** A part of one tile. `at` is on the audio clock, `from` and `to` on the capture's. */
interface Piece extends TimeRange {
  readonly at: number;
}

/** Plays a range of one track, once or round and round, until it ends or is stopped. */
export class Playback {
  private context: AudioContext | null = null;
  private pieces: Piece[] = [];
  private isStopped = false;

  constructor(
    private readonly tiles: SoundTiles,
    readonly plan: PlaybackPlan,
  ) {}

  /** What is heard now, in seconds since the first packet. */
  get position(): number {
    const now = this.context?.currentTime ?? 0;
    const piece = this.pieces.findLast(({ at }) => at <= now);
    return piece ? Math.min(piece.to, piece.from + now - piece.at) : this.plan.start;
  }

  stop(): void {
    if (!this.isStopped) void this.context?.close();
    this.isStopped = true;
  }

  /** Settles when the sound has ended or was stopped. */
  async run(): Promise<void> {
    const { range, start, loops } = this.plan;
    let from = start;
    let scheduledUntil = 0;
    while (!this.isStopped && range.to - from > SHORTEST_PIECE_SECONDS) {
      const index = this.tiles.indexAt(from);
      const { samples, sampleRate } = await this.tiles.load(index);
      if (this.isStopped) return;
      // At the sound's own rate, pieces join without a click.
      const context = (this.context ??= new AudioContext({ sampleRate }));
      const to = Math.min(range.to, this.tiles.startOf(index + 1));
      const sampleAt = (time: number): number => Math.round((time - this.tiles.startOf(index)) * sampleRate);
      const part = samples.subarray(Math.max(0, sampleAt(from)), sampleAt(to));

      const earliest = Math.ceil((context.currentTime + START_DELAY_SECONDS) * sampleRate) / sampleRate;
      const at = Math.max(scheduledUntil, earliest);
      if (part.length > 0) schedule(context, part, at);
      scheduledUntil = at + (sampleAt(to) - sampleAt(from)) / sampleRate;
      this.pieces = [
        ...this.pieces.filter((piece) => piece.at + piece.to - piece.from > context.currentTime),
        { at, from, to },
      ];
      from = loops && range.to - to <= SHORTEST_PIECE_SECONDS ? range.from : to;
      await this.waitUntil(scheduledUntil - AHEAD_SECONDS);
    }
    await this.waitUntil(scheduledUntil);
  }

  private async waitUntil(time: number): Promise<void> {
    while (!this.isStopped && (this.context?.currentTime ?? time) < time) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }
}

function schedule(context: AudioContext, samples: Float32Array<ArrayBuffer>, at: number): void {
  const buffer = context.createBuffer(1, samples.length, context.sampleRate);
  buffer.copyToChannel(samples, 0);
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.start(at);
}

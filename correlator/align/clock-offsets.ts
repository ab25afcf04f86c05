import type { Burst, RslMessage } from '../../dissectors/events';
import { TDMA_FRAME_SECONDS } from '../../dissectors/um/multiframe';

/** RSL gives a frame number modulo this (TS 48.058 §9.3.8). */
export const REDUCED_FRAMES = 42_432;

const CYCLE_SECONDS = REDUCED_FRAMES * TDMA_FRAME_SECONDS;
/** Clocks that differ by less disturb nothing. */
const CLOCK_DIFFERENCE_SECONDS = 0.25;

interface FrameSighting {
  readonly time: number;
  readonly frameNumber: number;
  readonly arfcn: number | null;
}

/** Works out how far the clocks of several inputs differ: air from one machine, A-bis from another. */
export class ClockOffsets {
  private readonly offsets = new Map<number, number>();
  /** The first of each in every file. */
  private readonly bursts: (FrameSighting | undefined)[] = [];
  private readonly activations: (FrameSighting | undefined)[] = [];
  private readonly arfcns: (number | undefined)[] = [];

  burst({ file, time, frameNumber, carrier }: Burst): void {
    this.bursts[file] ??= { time, frameNumber, arfcn: carrier.arfcn };
  }

  rsl({ file, time, reducedFrameNumber, arfcn }: RslMessage): void {
    this.arfcns[file] = arfcn ?? this.arfcns[file];
    if (reducedFrameNumber === undefined) return;
    this.activations[file] ??= { time, frameNumber: reducedFrameNumber, arfcn: this.arfcns[file] ?? null };
  }

  /** Frames matched by their bits show that a radio file's clock is behind by so much. */
  measured(radioFile: number, seconds: number): void {
    if (!this.offsets.has(radioFile)) this.offsets.set(radioFile, seconds);
  }

  /** Seconds to add to each file's times, or null if none is needed. `ofLogs` follow from frame numbers. */
  result(isAnyUndecodable: boolean, ofLogs: ReadonlyMap<number, number>): number[] | null {
    if (this.offsets.size === 0 && isAnyUndecodable) this.compareFrameNumbers();
    for (const [file, seconds] of ofLogs) this.measured(file, seconds);
    const entries = [...this.offsets].filter(([, seconds]) => Math.abs(seconds) > CLOCK_DIFFERENCE_SECONDS);
    if (entries.length === 0) return null;
    const files = Math.max(this.bursts.length, this.activations.length, ...entries.map(([file]) => file + 1));
    // A file with bursts but no call of its own is another part from the same machine.
    const ofBursts = entries.find(([file]) => this.bursts[file])?.[1] ?? 0;
    const offsetOf = (file: number): number => (this.bursts[file] && !this.activations[file] ? ofBursts : 0);
    return Array.from({ length: files }, (_, file) => this.offsets.get(file) ?? offsetOf(file));
  }

  /** Ciphered bursts match no bits until RSL's key is applied at the right time, but both name frame numbers. */
  private compareFrameNumbers(): void {
    const activation = this.activations.find((sighting, file) => sighting && !this.bursts[file]);
    const file = this.bursts.findIndex((sighting, index) => sighting && !this.activations[index]);
    const burst = this.bursts[file];
    if (!activation || !burst || (burst.arfcn && activation.arfcn !== null && burst.arfcn !== activation.arfcn)) return;
    const byFrames = (activation.frameNumber - (burst.frameNumber % REDUCED_FRAMES)) * TDMA_FRAME_SECONDS;
    // Of the instants that fit, the one nearest to the start of the bursts: both captures are of the same calls.
    const sinceBurst = byFrames - Math.round(byFrames / CYCLE_SECONDS) * CYCLE_SECONDS;
    this.measured(file, activation.time - sinceBurst - burst.time);
  }
}

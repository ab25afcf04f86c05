import type { Timestamp } from '../capture/timestamp';
import type { ByteSource } from '../capture/types';
import type { JudgedCall } from '../correlator/model';
import type { AnalysisOptions } from '../correlator/options';
import { CaptureReading, type PacketObserver } from './capture-reading';
import { Announcer } from './report/announcer';
import type { WatchEvent } from './report/schema';
import type { AnalysedCapture } from './types';

export interface LiveListener {
  /** Findings, withdrawals and ended calls. */
  onEvent(event: WatchEvent): void;
  /** Follows the event of that call. Its tracks are freed afterwards. */
  onCallEnded?(call: JudgedCall): void;
  readonly observer?: PacketObserver;
}

export interface LiveResult {
  readonly capture: AnalysedCapture;
  /** What ended the source, if it failed. The capture is what came before. */
  readonly failure: Error | null;
}

/** Judges a capture while it is being made, and keeps no packet. It has no clock: the host calls it as time passes. */
export class LiveCapture {
  private readonly reading: CaptureReading;
  private readonly announcer: Announcer;
  private isAwaitingSource = false;
  private hasDeliveredThisSecond = false;
  private hasChangedSincePoll = false;
  private openCalls: readonly JudgedCall[] = [];

  constructor(options: AnalysisOptions, listener: LiveListener) {
    this.announcer = new Announcer(listener.onEvent, () => this.epoch);
    this.reading = new CaptureReading(options, {
      keepPackets: false,
      observer: listener.observer,
      onCallJudged: (call) => {
        this.announcer.callEnded(call);
        listener.onCallEnded?.(call);
      },
    });
  }

  /** When the first packet was captured. */
  get epoch(): Timestamp {
    return this.reading.epoch;
  }

  /** Reads the source to its end. Throws if it fails before its first byte, or is no capture. */
  async read(source: ByteSource): Promise<LiveResult> {
    let failure: Error | null = null;
    const chunks = (): AsyncIterable<Uint8Array> => this.timed(source.chunks(), (error) => (failure = error));
    const capture = await this.reading.read([{ name: source.name, size: null, chunks }]).catch((error: unknown) => {
      throw failure ?? error;
    });
    this.announcer.finish();
    return { capture, failure };
  }

  /** Judges the open calls. Call it about twice a second: a finding is announced once two polls agree on it. */
  poll(): void {
    if (this.hasChangedSincePoll) this.openCalls = this.reading.correlator.judgeOpenCalls();
    this.hasChangedSincePoll = false;
    this.announcer.polled(this.openCalls);
  }

  /** Call it once a second, so that calls end on a silent link too. */
  passSecond(): void {
    if (this.isAwaitingSource && !this.hasDeliveredThisSecond) {
      this.reading.correlator.passSecond();
      this.hasChangedSincePoll = true;
    }
    this.hasDeliveredThisSecond = false;
  }

  /** Notes when the source delivers. Its failure becomes the end of the capture. */
  private async *timed(chunks: AsyncIterable<Uint8Array>, fail: (error: Error) => void): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of chunks) {
        this.isAwaitingSource = false;
        this.hasDeliveredThisSecond = true;
        yield chunk;
        this.isAwaitingSource = this.hasChangedSincePoll = true;
      }
    } catch (error) {
      fail(error instanceof Error ? error : new Error(String(error)));
    } finally {
      this.isAwaitingSource = false;
    }
  }
}

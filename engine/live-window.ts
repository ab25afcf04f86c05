import { MIB } from '../capture/limits';
import type { GrowthOptions } from '../capture/read-capture';
import type { ByteSource, Capture } from '../capture/types';
import type { AnalysisOptions } from '../correlator/options';
import { CaptureReading, type ReadCapture } from './capture-reading';
import { PacketIndex } from './packets/packet-index';
import type { OpenCapture } from './types';

/** A file as far as it has been written. */
export type WrittenSoFar = Required<Pick<ByteSource, 'name' | 'read'>> & { readonly size: number };

/** Large enough to hide the cost of a read, while a file that was already long is caught up with. */
const SLICE_BYTES = 8 * MIB;

/** Reads a capture while it grows, each byte once, and gives what the window needs of it at any moment. */
export class GrowingCapture {
  private readonly reading: CaptureReading;
  private readonly index = new PacketIndex();
  /** Settles only on damage, which ends the reading. */
  private readonly ended: Promise<ReadCapture>;
  private captureSoFar: (() => Capture) | null = null;
  private offset = 0;
  private quietSeconds = 0;
  private onGrowth: (() => void) | undefined;
  private onCaughtUp: (() => void) | undefined;

  constructor(
    private file: WrittenSoFar,
    private readonly options: AnalysisOptions,
  ) {
    this.reading = new CaptureReading(options, { keepPackets: true, observer: this.index });
    const source: ByteSource = {
      name: file.name,
      size: null,
      chunks: () => this.chunks(),
      read: (offset, length) => this.file.read(offset, length),
    };
    const growth: GrowthOptions = { onStart: (soFar) => (this.captureSoFar = soFar) };
    this.ended = this.reading.read([source], growth);
  }

  /**
   * Reads what is new in `file`, to which nothing has been added for `quietSeconds`. One call at a time.
   * Null until the first packet has come. Throws `CaptureError` if the file is no capture.
   */
  async advance(file: WrittenSoFar, quietSeconds: number): Promise<OpenCapture | null> {
    if (file.size > this.file.size) this.quietSeconds = 0;
    this.file = file;
    const caughtUp = new Promise<null>((resolve) => (this.onCaughtUp = () => resolve(null)));
    this.onGrowth?.();
    const whole = await Promise.race([this.ended, caughtUp]);
    const { correlator, dissector } = this.reading;
    if (whole?.packets) return { ...whole, packets: whole.packets, dissector, index: this.index };
    for (; this.quietSeconds + 1 <= quietSeconds; this.quietSeconds++) correlator.passSecond();
    return this.snapshot();
  }

  private snapshot(): OpenCapture | null {
    const { summary, packets } = this.captureSoFar?.() ?? {};
    if (!summary || !packets) return null;
    const { index, options } = this;
    const { correlator, dissector } = this.reading;
    summary.warnings.push(...dissector.warnings);
    const analysis = correlator.analysisSoFar();
    return { summary, protocols: dissector.tally(), analysis, options, packets, dissector, index };
  }

  /** The reader asks for more only when it has delivered every whole packet of what it was given. */
  private async *chunks(): AsyncIterable<Uint8Array> {
    for (;;) {
      while (this.offset < this.file.size) {
        const chunk = await this.file.read(this.offset, SLICE_BYTES);
        this.offset += chunk.length;
        yield chunk;
      }
      await new Promise<void>((resolve) => {
        this.onGrowth = resolve;
        this.onCaughtUp?.();
      });
    }
  }
}

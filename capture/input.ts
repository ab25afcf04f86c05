import { ByteWindow } from './byte-window';
import { decompress } from './compression/decompress';
import type { Container } from './containers/container';
import { holdsPackets, openContainer } from './containers/open-container';
import { CaptureError, Damage } from './errors';
import { InputHealth } from './health';
import { KeptBytes, type MemoryBudget } from './store/kept-bytes';
import { TextLog } from './text-log/text-log';
import { addSeconds, type Timestamp } from './timestamp';
import type { ByteSource } from './types';

const EMPTY = 'empty';

/** One source on its way from bytes to records: decompressed, kept if need be, and walked by its container. */
export class Input {
  format = EMPTY;
  /** The time of the first packet; null if there is none. */
  start: Timestamp | null = null;
  /** Why reading stopped early. */
  damage: Damage | null = null;
  readonly health = new InputHealth();
  /** Null while the input is closed. */
  reading: { readonly container: Container; readonly window: ByteWindow } | null = null;
  private textLog: TextLog | null = null;
  private raw: ByteWindow | null = null;
  private closedAt = 0;
  private kept: KeptBytes | null = null;

  /** Without a budget, nothing is kept. */
  constructor(
    readonly source: ByteSource,
    readonly index: number,
    public clockOffset: number,
    private readonly budget: MemoryBudget | null,
  ) {}

  get name(): string {
    return this.source.name;
  }

  get isEmpty(): boolean {
    return this.format === EMPTY;
  }

  /** How far into the source reading has come. */
  get consumed(): number {
    return this.raw?.offset ?? this.closedAt;
  }

  /** Reads up to the first packet. Throws `CaptureError` if the source is no capture. */
  async open(): Promise<void> {
    this.raw = new ByteWindow(this.source.chunks());
    try {
      const { window: plain, compressions } = await decompress(this.raw, this.source);
      this.textLog = (await holdsPackets(plain))
        ? null
        : await TextLog.open(this.name, plain, this.source.size !== null);
      const content = this.textLog ? new ByteWindow(this.textLog.asPcap()) : plain;
      const hasRandomAccess = compressions.length === 0 && !this.textLog && this.source.read !== undefined;
      this.kept = this.budget && !hasRandomAccess ? new KeptBytes(this.budget) : null;
      const window = this.kept ? new ByteWindow(this.kept.keep(content.rest())) : content;
      const container = await openContainer(this.name, window);
      if (!container) return await this.close();
      this.format = [this.textLog ? 'text log' : container.format, ...compressions].join(', ');
      this.reading = { container, window };
    } catch (error) {
      throw error instanceof Damage ? new CaptureError(`${this.name} ${error.message}.`) : error;
    }
    const { container, window } = this.reading;
    if (await this.advance()) this.start = addSeconds(container.record, this.clockOffset);
    else if (this.damage && window.offset === 0) throw new CaptureError(`${this.name} ${this.damage.message}.`);
  }

  /** False for a text log whose lines give no year, or no time at all. */
  get isDated(): boolean {
    return this.textLog?.isDated ?? true;
  }

  /** Takes what its own times lack from an input that is dated. */
  dateBy(other: Input): void {
    if (!this.textLog || !this.start || !other.start) return;
    const ownStart = addSeconds(this.start, -this.clockOffset);
    const offset = this.textLog.offsetBeside(ownStart, addSeconds(other.start, -other.clockOffset));
    this.clockOffset += offset;
    this.start = addSeconds(this.start, offset);
  }

  /** Moves to the next packet, reading as needed. False, and closed, at the end. */
  async advance(): Promise<boolean> {
    if (!this.reading) return false;
    const { container, window } = this.reading;
    try {
      do {
        if (container.next()) return true;
      } while (await window.require(container.needed));
      if (window.available > 0) throw new Damage(`is cut off at offset ${window.offset}, in the middle of a record`);
    } catch (error) {
      this.stopAt(error);
    }
    await this.close();
    return false;
  }

  /** Takes note of damage; any other error is passed on. */
  stopAt(error: unknown): void {
    if (!(error instanceof Damage)) throw error;
    this.damage = error;
  }

  async close(): Promise<void> {
    const { raw } = this;
    this.closedAt = this.consumed;
    this.raw = this.reading = null;
    await raw?.close();
  }

  /** Lets go of the file and its buffers until the next `open`. */
  async suspend(): Promise<void> {
    await this.close();
    this.kept?.release();
    this.closedAt = 0;
  }

  /** Random access to the decompressed content. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    if (this.kept) return this.kept.read(offset, length);
    const { size } = this.source;
    return (await this.source.read?.(offset, Math.min(length, (size ?? Infinity) - offset))) ?? new Uint8Array(0);
  }

  warnings(): string[] {
    const warnings = this.health.warnings(this.name);
    if (this.damage) {
      const outcome = this.health.packets === 0 ? 'No packet of it can be read' : 'Everything before that is analysed';
      warnings.unshift(`${this.name} ${this.damage.message}. ${outcome}.`);
    } else if (this.health.packets === 0) {
      warnings.push(`${this.name} holds no packets.`);
    }
    return warnings;
  }
}

import type { ByteWindow } from '../byte-window';
import { OPTION_HEADER_SIZE, OptionCode, padded, TWO_TO_THE_32 } from './pcapng-format';

/** A reused cursor over the options of one block. A malformed option ends the list, and not the file. */
export class OptionCursor {
  code = 0;
  private start = 0;
  private length = 0;
  private end = 0;
  private littleEndian = true;

  constructor(private readonly window: ByteWindow) {}

  reset(start: number, end: number, littleEndian: boolean): void {
    this.start = start;
    this.length = 0;
    this.end = end;
    this.littleEndian = littleEndian;
  }

  next(): boolean {
    const header = this.start + padded(this.length);
    this.start = header + OPTION_HEADER_SIZE;
    if (this.start > this.end) return false;
    this.code = this.window.view.getUint16(header, this.littleEndian);
    this.length = this.window.view.getUint16(header + 2, this.littleEndian);
    return this.code !== OptionCode.end && this.start + this.length <= this.end;
  }

  byte(): number | null {
    return this.length === 1 ? this.window.bytes[this.start] : null;
  }

  /** A signed 64-bit value, or 0 if the option has another length. */
  integer(): number {
    if (this.length !== 8) return 0;
    const { view } = this.window;
    const high = view.getInt32(this.start + (this.littleEndian ? 4 : 0), this.littleEndian);
    const low = view.getUint32(this.start + (this.littleEndian ? 0 : 4), this.littleEndian);
    return high * TWO_TO_THE_32 + low;
  }

  text(): string {
    const text = new TextDecoder().decode(this.window.bytes.subarray(this.start, this.start + this.length));
    // Some writers count a terminating NUL.
    return text.split('\0', 1)[0];
  }
}

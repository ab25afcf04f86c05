import { KIB } from './limits';
import type { Timestamp } from './timestamp';

export interface PacketToWrite {
  readonly timestamp: Timestamp;
  readonly data: Uint8Array;
  /** Length on the wire, if more than `data` holds. */
  readonly originalLength?: number;
}

/** What tcpdump declares when it cuts nothing. */
export const FULL_SNAP_LENGTH = 262_144;

/** Collects a little-endian file, to be taken whole or piece by piece. */
export abstract class CaptureWriter {
  /** Bytes written since the last `take`. */
  pending = 0;
  private buffer = new Uint8Array(64 * KIB);
  private view = new DataView(this.buffer.buffer);

  /** What has been written since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const bytes = this.buffer.slice(0, this.pending);
    this.pending = 0;
    return bytes;
  }

  protected uint16(value: number): void {
    const position = this.reserve(2);
    this.view.setUint16(position, value, true);
  }

  protected uint32(value: number): void {
    this.setUint32(this.reserve(4), value);
  }

  protected setUint32(position: number, value: number): void {
    this.view.setUint32(position, value, true);
  }

  /** Writes `bytes`, and zeros up to `length`. */
  protected bytes(bytes: Uint8Array, length = bytes.length): void {
    const position = this.reserve(length);
    this.buffer.set(bytes, position);
    this.buffer.fill(0, position + bytes.length, position + length);
  }

  private reserve(count: number): number {
    const position = this.pending;
    this.pending += count;
    if (this.pending > this.buffer.length) {
      const larger = new Uint8Array(this.pending * 2);
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return position;
  }
}

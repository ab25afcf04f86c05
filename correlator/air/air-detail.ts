import { resized } from '../column';

/** A full-rate period has four bursts. */
export const BURSTS_PER_ENTRY = 4;
/** Holds the longest frame, that of FR. */
export const FRAME_BYTES = 33;

/** What only the window and the exports need of an air or phy track. Indices are those of the track's entries. */
export class AirDetail {
  /** `BURSTS_PER_ENTRY` for each entry, of which half rate uses two and `phy` none; 0 where there is no record. */
  burstPackets = new Uint32Array(0);
  /** In dBm; 0 if unknown. */
  burstLevels = new Int8Array(0);
  burstErrors = new Uint8Array(0);
  private frames = new Uint8Array(0);

  /** The packed bits of a speech frame or a SID, in RTP order. Writable. */
  bitsOf(index: number): Uint8Array {
    return this.frames.subarray(index * FRAME_BYTES, (index + 1) * FRAME_BYTES);
  }

  makeRoomFor(index: number): void {
    if (index * FRAME_BYTES < this.frames.length) return;
    const capacity = Math.max(64, index * 2);
    this.burstPackets = resized(this.burstPackets, capacity * BURSTS_PER_ENTRY);
    this.burstLevels = resized(this.burstLevels, capacity * BURSTS_PER_ENTRY);
    this.burstErrors = resized(this.burstErrors, capacity * BURSTS_PER_ENTRY);
    this.frames = resized(this.frames, capacity * FRAME_BYTES);
  }
}

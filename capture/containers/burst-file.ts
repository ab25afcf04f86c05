// A gr-gsm burst file has no header and no clock. Each record is a serialised GNU Radio pair:
// metadata, then a vector of bytes that holds a GSMTAP header and the burst.
import { framesBetween, HYPERFRAME, REORDERED_FRAMES, TDMA_FRAME_SECONDS } from '../frame-clock';
import { LIMITS } from '../limits';
import { LinkType } from '../link-types';
import { NANOSECONDS_PER_SECOND } from '../timestamp';
import { Container } from './container';

const enum Tag {
  Symbol = 0x02,
  Nil = 0x06,
  Pair = 0x07,
  Dictionary = 0x09,
  Vector = 0x0a,
}

/** Bytes after the tag, by tag: true, false, int32, double, complex, nil, uint64, int64. */
const FIXED_SIZES: Readonly<Record<number, number | undefined>> = { 0: 0, 1: 0, 3: 4, 4: 8, 5: 16, 6: 0, 11: 8, 13: 8 };
const SYMBOL_HEADER_SIZE = 3;
const LONGEST_METADATA = 4096;

const enum Vector {
  ElementType = 1,
  Count = 2,
  PaddingSize = 6,
  HeaderSize = 7,
}

const enum Gsmtap {
  Timeslot = 3,
  FrameNumber = 8,
  HeaderSize = 16,
}

const SLOTS_PER_FRAME = 8;
const SECONDS_PER_SLOT = TDMA_FRAME_SECONDS / SLOTS_PER_FRAME;

export function isBurstFile(head: DataView): boolean {
  if (head.getUint8(0) !== Tag.Pair) return false;
  if (head.getUint8(1) === Tag.Nil) return head.getUint8(2) === Tag.Vector;
  const isCompound = (tag: number): boolean => tag === Tag.Pair || tag === Tag.Dictionary;
  return isCompound(head.getUint8(1)) && (isCompound(head.getUint8(2)) || head.getUint8(2) === Tag.Symbol);
}

export class BurstFileContainer extends Container {
  readonly format = 'gr-gsm bursts';
  private previousFrameNumber = -1;
  private elapsedFrames = 0;

  next(): boolean {
    const { window, record } = this;
    const { bytes, view, position } = window;
    if (window.available === 0) return this.need(1);
    if (bytes[position] !== Tag.Pair) throw this.corrupt('no burst starts here');
    const vector = this.endOfMetadata(position + 1);
    if (vector + Vector.HeaderSize > window.end) return this.need(vector + Vector.HeaderSize - position);

    const length = view.getUint32(vector + Vector.Count);
    const holdsBytes = bytes[vector] === Tag.Vector && bytes[vector + Vector.ElementType] === 0;
    if (!holdsBytes || length < Gsmtap.HeaderSize || length > LIMITS.packetBytes) {
      throw this.corrupt('a record holds no burst');
    }
    const start = vector + Vector.HeaderSize + bytes[vector + Vector.PaddingSize];
    if (start + length > window.end) return this.need(start + length - position);

    record.linkType = LinkType.Gsmtap;
    this.placeRecord(start, length);
    window.position = start + length;
    record.originalLength = length;
    this.setTime(start);
    return true;
  }

  /** Where the value at `start` ends, or the window's end or beyond if it is not all there. */
  private endOfMetadata(start: number): number {
    const { bytes, view, end } = this.window;
    let position = start;
    for (let valuesLeft = 1; valuesLeft > 0 && position + SYMBOL_HEADER_SIZE <= end; valuesLeft--) {
      const tag = bytes[position];
      if (tag === Tag.Pair || tag === Tag.Dictionary) {
        position++;
        valuesLeft += 2;
      } else if (tag === Tag.Symbol) {
        position += SYMBOL_HEADER_SIZE + view.getUint16(position + 1);
      } else {
        position += 1 + (FIXED_SIZES[tag] ?? LONGEST_METADATA);
      }
      if (position - start > LONGEST_METADATA) throw this.corrupt("a burst's metadata cannot be read");
    }
    return position;
  }

  private setTime(header: number): void {
    const { view, bytes } = this.window;
    let frameNumber = view.getUint32(header + Gsmtap.FrameNumber);
    // Early versions wrote the host's byte order, in which one number in 256 also looks right in the network's.
    const swapped = view.getUint32(header + Gsmtap.FrameNumber, true);
    const swappedCountsUp = swapped - this.previousFrameNumber === 1 || swapped === this.previousFrameNumber;
    if (frameNumber >= HYPERFRAME || swappedCountsUp) frameNumber = swapped % HYPERFRAME;
    if (this.previousFrameNumber >= 0) this.elapsedFrames += framesElapsed(this.previousFrameNumber, frameNumber);
    this.previousFrameNumber = frameNumber;

    const slots = this.elapsedFrames * SLOTS_PER_FRAME + (bytes[header + Gsmtap.Timeslot] % SLOTS_PER_FRAME);
    const time = slots * SECONDS_PER_SLOT;
    this.record.seconds = Math.floor(time);
    this.record.nanoseconds = Math.round((time - this.record.seconds) * NANOSECONDS_PER_SECOND);
  }
}

function framesElapsed(from: number, to: number): number {
  const step = framesBetween(from, to);
  // A long step back is the receiver synchronising anew, while time goes on.
  return step < -REORDERED_FRAMES ? 1 : step;
}

import { u16 } from './bytes';

/** How an element's value is delimited: by its size in bytes, or by one of these. */
const LENGTH_BYTE = -1;
export const LENGTH_WORD = -2;

type ElementSizes = (tag: number) => number;

/** Sizes from lists of tags; any other tag has a length byte. */
export function elementSizes(tagsBySize: readonly (readonly [size: number, tags: readonly number[]])[]): ElementSizes {
  const sizes = new Int8Array(256).fill(LENGTH_BYTE);
  for (const [size, tags] of tagsBySize) for (const tag of tags) sizes[tag] = size;
  return (tag) => sizes[tag];
}

/** Steps through the tagged elements of an RSL, OML or RR message. */
export class Elements {
  tag = 0;
  /** The element starts at `at`, and its value is `bytes[start..end)`. */
  at = 0;
  start = 0;
  end: number;
  /** The element at `at` runs past the end of the message. */
  isCut = false;

  constructor(
    readonly bytes: Uint8Array,
    first: number,
    private readonly limit: number,
    private readonly sizeOf: ElementSizes,
  ) {
    this.end = first;
  }

  get length(): number {
    return this.end - this.start;
  }

  get value(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  next(): boolean {
    const { bytes, end: at } = this;
    if (at >= this.limit) return false;
    this.at = at;
    this.tag = bytes[at];
    let size = this.sizeOf(this.tag);
    this.start = at + 1 + Math.max(0, -size);
    if (size < 0) size = size === LENGTH_BYTE ? bytes[at + 1] : u16(bytes, at + 1);
    this.end = this.start + size;
    this.isCut = this.start > this.limit || this.end > this.limit;
    return !this.isCut;
  }
}

const GOLDEN_RATIO = 0x9e3779b1;

export function u16(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function i32(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

export function u32(bytes: Uint8Array, at: number): number {
  return i32(bytes, at) >>> 0;
}

const views = new WeakMap<Uint8Array, DataView>();
let latestBytes: Uint8Array | null = null;
let latestView: DataView = new DataView(new ArrayBuffer(0));
// A receiver goes back and forth between its bursts and the frame that they give.
let previousBytes: Uint8Array | null = null;
let previousView = latestView;

/** A view reads a word in one step, where `i32` takes four. Making one is slow, so each is kept with its bytes. */
export function viewOf(bytes: Uint8Array): DataView {
  if (bytes === previousBytes) return previousView;
  if (bytes !== latestBytes) changeView(bytes);
  return latestView;
}

function changeView(bytes: Uint8Array): void {
  const known = views.get(bytes);
  previousBytes = latestBytes;
  previousView = latestView;
  latestBytes = bytes;
  latestView = known ?? new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!known) views.set(bytes, latestView);
}

export function i8(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) >> 24;
}

/** The bits of `value` under `mask`, moved down to bit 0. */
export function masked(value: number, mask: number): number {
  return (value & mask) >>> (31 - Math.clz32(mask & -mask));
}

/** Up to 8 bits from any bit position, most significant first. */
export function readBits(bytes: Uint8Array, bitOffset: number, count: number): number {
  const index = bitOffset >>> 3;
  const window = (bytes[index] << 8) | bytes[index + 1];
  return (window >> (16 - (bitOffset & 7) - count)) & ((1 << count) - 1);
}

/** Bits count from the most significant of the first byte. */
export function bitAt(bytes: Uint8Array, position: number): number {
  return (bytes[position >> 3] >> (~position & 7)) & 1;
}

export function setBit(bytes: Uint8Array, position: number, bit: number): void {
  const shift = ~position & 7;
  bytes[position >> 3] = (bytes[position >> 3] & ~(1 << shift)) | (bit << shift);
}

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Adds a word to a hash. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, GOLDEN_RATIO);
  return product ^ (product >>> 15);
}

/** A copy that outlives the packet. `slice` would not do: on a Node buffer it gives a view. */
export function copyOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.subarray(start, end));
}

export function startsWith(bytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (end - start < text.length) return false;
  for (let index = 0; index < text.length; index++) {
    if (bytes[start + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

export function isCapital(byte: number): boolean {
  return byte >= 0x41 && byte <= 0x5a;
}

let decoder: TextDecoder | undefined;

/** One character a byte, so that positions in the text are positions in the packet. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  decoder ??= new TextDecoder('latin1');
  return decoder.decode(bytes.subarray(start, end));
}

/** Text up to its terminating NUL, if it has one. */
export function terminatedTextOf(bytes: Uint8Array, start: number, end: number): string {
  return textOf(bytes, start, end).split('\0', 1)[0];
}

// Lists of ARFCNs as TS 44.018 codes them.

const ARFCNS = 1024;
const BITMAP_0_BITS = 124;
const ORIGIN_BIT = 7;
const ORIGIN_BITS = 10;
const RANGE_1024_HAS_ZERO = 0x04;
const RANGE_1024_FIRST_BIT = 6;

function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  let value = 0;
  for (let bit = position; bit < position + count; bit++) value = (value << 1) | ((bytes[bit >> 3] >> (~bit & 7)) & 1);
  return value;
}

function floorLog2(value: number): number {
  return 31 - Math.clz32(value);
}

/** §10.5.2.13.3 to 6: the words form a binary tree, and each is relative to its parent. */
function decodeRange(bytes: Uint8Array, firstBit: number, range: number): number[] {
  const words = [0];
  for (let position = firstBit; ;) {
    const width = floorLog2(range) - floorLog2(words.length);
    const word = width > 0 && position + width <= bytes.length * 8 ? bitsAt(bytes, position, width) : 0;
    if (word === 0) break;
    words.push(word);
    position += width;
  }
  return words.slice(1).map((word, position) => {
    let value = word;
    for (let index = position + 1, level = 1 << floorLog2(index); index > 1; level /= 2) {
      const isLeftChild = 2 * index < 3 * level;
      index -= isLeftChild ? level / 2 : level;
      const shift = isLeftChild ? range / level - 2 : -1;
      value = ((value + words[index] + shift) % ((2 * range) / level - 1)) + 1;
    }
    return value;
  });
}

function setBits(bytes: Uint8Array, firstBit: number): number[] {
  const positions = Array.from({ length: Math.max(0, bytes.length * 8 - firstBit) }, (_, index) => index);
  return positions.filter((index) => bitsAt(bytes, firstBit + index, 1) === 1);
}

function decodeUnsorted(bytes: Uint8Array): number[] {
  if (bytes[0] >> 6 === 0) return setBits(bytes, 4).map((index) => BITMAP_0_BITS - index);
  if ((bytes[0] & 0x08) === 0) {
    return [...(bytes[0] & RANGE_1024_HAS_ZERO ? [0] : []), ...decodeRange(bytes, RANGE_1024_FIRST_BIT, ARFCNS)];
  }
  const origin = bitsAt(bytes, ORIGIN_BIT, ORIGIN_BITS);
  const firstBit = ORIGIN_BIT + ORIGIN_BITS;
  const range = [512, 256, 128, null][(bytes[0] >> 1) & 3];
  const offsets = range ? decodeRange(bytes, firstBit, range) : setBits(bytes, firstBit).map((index) => index + 1);
  return [0, ...offsets].map((offset) => (origin + offset) % ARFCNS);
}

/** Ascending order is hopping order (TS 45.002 §6.2.2). */
export function inHoppingOrder(arfcns: Iterable<number>): number[] {
  return [...new Set(arfcns)].sort((a, b) => a - b);
}

/** A Frequency List, Frequency Short List or Cell Channel Description, in any of their six formats. */
export function decodeFrequencyList(bytes: Uint8Array): number[] {
  return bytes.length === 0 ? [] : inHoppingOrder(decodeUnsorted(bytes).filter((arfcn) => arfcn >= 0));
}

/** §10.5.2.12: the lowest ARFCN, then a step a nibble; a step of 0 skips 15 channels. */
export function decodeChannelSequence(bytes: Uint8Array): number[] {
  const arfcns = [bytes[0] & 0x7f];
  for (let position = 8, arfcn = arfcns[0]; position < bytes.length * 8; position += 4) {
    const step = bitsAt(bytes, position, 4);
    arfcn += step || 15;
    if (step !== 0) arfcns.push(arfcn);
  }
  return arfcns;
}

/** §10.5.2.21: a bitmap, from its last bit, over the cell's channels with ARFCN 0 counted last. */
export function decodeMobileAllocation(bitmap: Uint8Array, cell: readonly number[] | null): number[] | null {
  if (cell === null) return null;
  const channels = cell[0] === 0 ? [...cell.slice(1), 0] : cell;
  const indexes = setBits(bitmap, 0).map((position) => bitmap.length * 8 - 1 - position);
  if (indexes.length === 0 || indexes[0] >= channels.length) return null;
  return inHoppingOrder(indexes.map((index) => channels[index]));
}

// Packed bits count from the most significant of the first byte.
import { Values } from './memory';

export type Octets = Values<u8>;

/** A list of places of bits. */
@unmanaged
export class Positions {
  count: i32;
  values: Values<u16>;
}

export function bitAt(octets: Octets, position: i32): i32 {
  return (i32(octets[position >> 3]) >> (~position & 7)) & 1;
}

export function setBit(octets: Octets, position: i32, bit: i32): void {
  const shift = ~position & 7;
  octets[position >> 3] = u8((i32(octets[position >> 3]) & ~(1 << shift)) | (bit << shift));
}

/** Up to 24 bits. */
export function readBits(octets: Octets, position: i32, count: i32): i32 {
  return (bswap<u32>(load<u32>(octets.address + (position >> 3))) << (position & 7)) >>> (32 - count);
}

export function reverseOctet(octet: i32): i32 {
  const nibbles = ((octet & 0x0f) << 4) | (octet >> 4);
  const pairs = ((nibbles & 0x33) << 2) | ((nibbles >> 2) & 0x33);
  return ((pairs & 0x55) << 1) | ((pairs >> 1) & 0x55);
}

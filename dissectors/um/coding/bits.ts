import { countOnes } from '../../bytes';

/** One bit a byte, from text such as '0110'. */
export function bitsOf(text: string): Uint8Array {
  return Uint8Array.from(text, Number);
}

export function repeatBits(bits: Uint8Array, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => bits[index % bits.length]);
}

export function joinBits(...parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The even-numbered (`parity` 0) or odd-numbered bits. */
export function everyOtherBit(bits: Uint8Array, parity: number): Uint8Array {
  return bits.filter((_, index) => index % 2 === parity);
}

/** The first `count` bits of some bytes, most significant first. */
export function unpackBits(bytes: Uint8Array, count: number): Uint8Array {
  const bits = new Uint8Array(count);
  for (let index = 0; index < count; index++) bits[index] = (bytes[index >> 3] >> (7 - (index & 7))) & 1;
  return bits;
}

export function numberToBits(value: number, count: number): Uint8Array {
  return bitsOf(value.toString(2).padStart(count, '0'));
}

/** LAPDm octets are sent least significant bit first. */
export function reverseOctet(octet: number): number {
  const nibbles = ((octet & 0x0f) << 4) | (octet >> 4);
  const pairs = ((nibbles & 0x33) << 2) | ((nibbles >> 2) & 0x33);
  return ((pairs & 0x55) << 1) | ((pairs >> 1) & 0x55);
}

export function parityOf(word: number): number {
  return countOnes(word) & 1;
}

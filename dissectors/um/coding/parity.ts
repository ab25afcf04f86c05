/** A cyclic code of up to 24 parity bits that starts from zero and is sent inverted. */
export class Crc {
  /** By the octet that leaves the register, which is kept in the top bits of a word. */
  readonly table = new Int32Array(256);
  readonly polynomial: number;

  /** The polynomial is given without its highest term. */
  constructor(
    readonly width: number,
    polynomial: number,
  ) {
    this.polynomial = polynomial << (32 - width);
    for (let octet = 0; octet < this.table.length; octet++) this.table[octet] = this.shift(octet << 24, 8);
  }

  /** The parity of the first `count` bits, most significant first. */
  of(bytes: Uint8Array, count: number): number {
    const whole = count >> 3;
    const rest = count & 7;
    let register = 0;
    for (let index = 0; index < whole; index++)
      register = (register << 8) ^ this.table[(register >>> 24) ^ bytes[index]];
    register ^= (bytes[whole] & (0xff00 >> rest)) << 24;
    return ~this.shift(register, rest) >>> (32 - this.width);
  }

  private shift(start: number, steps: number): number {
    let register = start;
    for (let step = 0; step < steps; step++) register = (register << 1) ^ ((register >> 31) & this.polynomial);
    return register;
  }
}

export const SPEECH_CRC = new Crc(6, 0x2f);
export const COMFORT_NOISE_CRC = new Crc(14, 0x202d);

/** TS 45.003 §3.1.2.1 and §3.2.1. */
export const CLASSIC_CRC = new Crc(3, 0x3);
/** §3.1.1.1. Unlike the others it is sent as it is, so `of` gives its inverse. */
export const ENHANCED_CRC = new Crc(8, 0x1d);

export const CONTROL_OCTETS = 23;
export const FIRE_OCTETS = 5;

/** Writes the inverted Fire code, (D²³ + 1)(D¹⁷ + D³ + 1), of a block's 23 octets (TS 45.003 §4.1.2). */
export function writeFireCode(block: Uint8Array, parity: Uint8Array): void {
  let top = 0;
  let rest = 0;
  for (let index = 0; index < CONTROL_OCTETS; index++) {
    const leaving = top ^ block[index];
    top = (rest >>> 24) ^ (leaving >> 6);
    rest = (rest << 8) ^ (leaving << 26) ^ (leaving << 23) ^ (leaving << 17) ^ (leaving << 3) ^ leaving;
  }
  parity[0] = ~top;
  for (let index = 1; index < FIRE_OCTETS; index++) parity[index] = ~rest >> (32 - 8 * index);
}

import { bitAt, Octets, Positions, setBit } from '../bits';
import { scratch, Values } from '../memory';

export const CONTROL_OCTETS = 23;
const FIRE_OCTETS = 5;

/** Room for the 65 bits that the longest CRC of scattered bits covers. */
const GATHERED = changetype<Octets>(scratch(9));

/** A cyclic code that starts from zero and is sent inverted. See ../../../coding/parity.ts. */
@unmanaged
export class Crc {
  width: i32;
  /** Like the register, it is kept in the top bits of a word. */
  polynomial: i32;
  /** By the octet that leaves the register. */
  table: Values<i32>;

  /** The parity of the first `count` bits. */
  of(octets: Octets, count: i32): i32 {
    const whole = count >> 3;
    let register = 0;
    for (let index = 0; index < whole; index++)
      register = (register << 8) ^ this.table[(register >>> 24) ^ octets[index]];
    register ^= (octets[whole] & (0xff00 >> (count & 7))) << 24;
    for (let rest = count & 7; rest > 0; rest--) register = (register << 1) ^ ((register >> 31) & this.polynomial);
    return ~register >>> (32 - this.width);
  }

  ofScattered(octets: Octets, positions: Positions): i32 {
    for (let bit = 0; bit < positions.count; bit++) setBit(GATHERED, bit, bitAt(octets, positions.values[bit]));
    return this.of(GATHERED, positions.count);
  }
}

/** The block's 23 octets are followed by their inverted Fire code, (D²³ + 1)(D¹⁷ + D³ + 1) (TS 45.003 §4.1.2). */
export function passesFireCode(block: Octets): bool {
  const width = 8 * FIRE_OCTETS;
  let register: u64 = 0;
  for (let index = 0; index < CONTROL_OCTETS; index++) {
    const leaving = ((register >> (width - 8)) ^ block[index]) & 0xff;
    register = (register << 8) ^ (leaving << 26) ^ (leaving << 23) ^ (leaving << 17) ^ (leaving << 3) ^ leaving;
  }
  const sent = bswap<u64>(load<u64>(block.address + CONTROL_OCTETS)) >> (64 - width);
  return (~register << (64 - width)) >> (64 - width) === sent;
}

/** A seeded generator (xorshift), so that a test or a benchmark sees the same noise every time. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  /** In (0, 1). */
  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    // The multiplication hides that the state is linear, which a convolutional code might otherwise fit.
    return ((Math.imul(this.state, 0x2c1b3c6d) >>> 0) + 0.5) / 2 ** 32;
  }

  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** One a byte. */
  bits(count: number): Uint8Array {
    return new Uint8Array(count).map(() => Number(this.next() < 0.5));
  }

  /** Packed, most significant first, and padded with zeros. */
  packedBits(count: number): Uint8Array {
    const bytes = new Uint8Array(Math.ceil(count / 8));
    this.bits(count).forEach((bit, index) => (bytes[index >> 3] |= bit << (7 - (index & 7))));
    return bytes;
  }

  /** Bits as a transceiver gives them, 0 to 255. `deviation` is that of the noise, with the signal at ±1. */
  soften(bits: Uint8Array, deviation: number): Uint8Array {
    return bits.map((bit) => {
      const value = 127.5 + 64 * (2 * bit - 1 + deviation * this.gaussian());
      return Math.max(0, Math.min(255, Math.round(value)));
    });
  }
}

// The checksums of lz4 and zstd frames, with seed 0, after the xxHash specification (version 0.1.1).

const LANES = 4;

/** Both hashes take whole stripes of four lanes, and what is left over at the end. */
abstract class StripedHash {
  protected length = 0;
  private readonly partial: Uint8Array;

  constructor(protected readonly stripeSize: number) {
    this.partial = new Uint8Array(stripeSize);
  }

  add(bytes: Uint8Array): void {
    const { partial, stripeSize } = this;
    const held = this.length % stripeSize;
    this.length += bytes.length;
    const head = bytes.subarray(0, (stripeSize - held) % stripeSize);
    partial.set(head, held);
    if (held + head.length === stripeSize) this.addStripes(new DataView(partial.buffer));
    const rest = bytes.subarray(head.length);
    const whole = rest.length - (rest.length % stripeSize);
    this.addStripes(new DataView(rest.buffer, rest.byteOffset, whole));
    partial.set(rest.subarray(whole));
  }

  protected get leftOver(): DataView {
    return new DataView(this.partial.buffer, 0, this.length % this.stripeSize);
  }

  protected abstract addStripes(stripes: DataView): void;
}

const [P1, P2, P3, P4, P5] = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f, 0x165667b1];
const MERGE_ROTATIONS = [1, 7, 12, 18];

function rotate32(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

export class Xxh32 extends StripedHash {
  private readonly lanes = Int32Array.of(P1 + P2, P2, 0, -P1);

  constructor() {
    super(LANES * 4);
  }

  digest(): number {
    const { lanes, leftOver, length } = this;
    const merged = lanes.reduce((sum, lane, index) => sum + rotate32(lane, MERGE_ROTATIONS[index]), 0);
    let hash = ((length < this.stripeSize ? P5 : merged) + length) | 0;
    let index = 0;
    for (; index + 4 <= leftOver.byteLength; index += 4) {
      hash = Math.imul(rotate32(hash + Math.imul(leftOver.getInt32(index, true), P3), 17), P4);
    }
    for (; index < leftOver.byteLength; index++) {
      hash = Math.imul(rotate32(hash + Math.imul(leftOver.getUint8(index), P5), 11), P1);
    }
    hash = Math.imul(hash ^ (hash >>> 15), P2);
    hash = Math.imul(hash ^ (hash >>> 13), P3);
    return (hash ^ (hash >>> 16)) >>> 0;
  }

  protected addStripes(stripes: DataView): void {
    const { lanes } = this;
    for (let word = 0, words = stripes.byteLength / 4; word < words; word++) {
      const sum = (lanes[word % LANES] + Math.imul(stripes.getInt32(word * 4, true), P2)) | 0;
      lanes[word % LANES] = Math.imul(rotate32(sum, 13), P1);
    }
  }
}

const [Q1, Q2, Q3, Q4, Q5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

function wrap64(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotate64(value: bigint, bits: number): bigint {
  return wrap64(value << BigInt(bits)) | (wrap64(value) >> BigInt(64 - bits));
}

function mixed(input: bigint): bigint {
  return wrap64(rotate64(input * Q2, 31) * Q1);
}

export class Xxh64 extends StripedHash {
  private readonly lanes = BigUint64Array.of(Q1 + Q2, Q2, 0n, -Q1);

  constructor() {
    super(LANES * 8);
  }

  /** The low half, which is all that zstd stores. */
  digest(): number {
    const { lanes, leftOver, length } = this;
    const sum = lanes.reduce((total, lane, index) => total + rotate64(lane, MERGE_ROTATIONS[index]), 0n);
    const merged = lanes.reduce((total, lane) => wrap64((total ^ mixed(lane)) * Q1 + Q4), sum);
    let hash = wrap64((length < this.stripeSize ? Q5 : merged) + BigInt(length));
    let index = 0;
    for (; index + 8 <= leftOver.byteLength; index += 8) {
      hash = wrap64(rotate64(hash ^ mixed(leftOver.getBigUint64(index, true)), 27) * Q1 + Q4);
    }
    for (; index + 4 <= leftOver.byteLength; index += 4) {
      hash = wrap64(rotate64(hash ^ (BigInt(leftOver.getUint32(index, true)) * Q1), 23) * Q2 + Q3);
    }
    for (; index < leftOver.byteLength; index++) {
      hash = wrap64(rotate64(hash ^ (BigInt(leftOver.getUint8(index)) * Q5), 11) * Q1);
    }
    hash = wrap64((hash ^ (hash >> 33n)) * Q2);
    hash = wrap64((hash ^ (hash >> 29n)) * Q3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }

  /** Spelled out so that the compiler sees that 64 bits suffice, and allocates no big integers. */
  protected addStripes(stripes: DataView): void {
    const { lanes } = this;
    const words = new BigUint64Array(stripes.buffer.slice(stripes.byteOffset, stripes.byteOffset + stripes.byteLength));
    for (let word = 0; word < words.length; word++) {
      const sum = BigInt.asUintN(64, lanes[word % LANES] + BigInt.asUintN(64, words[word] * 0xc2b2ae3d27d4eb4fn));
      const rotated = BigInt.asUintN(64, BigInt.asUintN(64, sum << 31n) | (sum >> 33n));
      lanes[word % LANES] = BigInt.asUintN(64, rotated * 0x9e3779b185ebca87n);
    }
  }
}

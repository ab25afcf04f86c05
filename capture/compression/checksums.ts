// hash-wasm is 2 times (CRC-32) to 29 times (XXH64) as fast as the same sums in JavaScript, on pieces of 64 KiB.
import { createCRC32, createXXHash32, createXXHash64, type IHasher } from 'hash-wasm';

/** zstd stores only the low half of its 64 bits, and the others have no more. */
const STORED_HEX_DIGITS = 8;

export class Checksum {
  constructor(private readonly hasher: IHasher) {
    hasher.init();
  }

  add(bytes: Uint8Array): void {
    this.hasher.update(bytes);
  }

  /** The sum of what was added since the last call. */
  take(): number {
    const digest = this.hasher.digest('hex');
    this.hasher.init();
    return parseInt(digest.slice(-STORED_HEX_DIGITS), 16);
  }
}

export const gzipChecksum = async (): Promise<Checksum> => new Checksum(await createCRC32());
export const lz4Checksum = async (): Promise<Checksum> => new Checksum(await createXXHash32());
export const zstdChecksum = async (): Promise<Checksum> => new Checksum(await createXXHash64());

// What the frame formats of zstd (RFC 8878) and lz4 have in common.
import type { ByteWindow } from '../byte-window';
import { Damage } from '../errors';

export const MAGIC_SIZE = 4;
export const ZSTD_MAGIC = 0xfd2fb528;
export const LZ4_MAGIC = 0x184d2204;
const SKIPPABLE_MAGIC = 0x184d2a50;

export function isSkippableFrame(magic: number): boolean {
  return (magic & ~0xf) === SKIPPABLE_MAGIC;
}

export function corruptData(compression: string, offset: number): Damage {
  return new Damage(`is corrupt near offset ${offset}: its ${compression} data cannot be decompressed`);
}

export function cutOffData(compression: string, offset: number): Damage {
  return new Damage(`is cut off at offset ${offset}, in the middle of its ${compression} data`);
}

export function wrongChecksum(compression: string, offset: number): Damage {
  return new Damage(
    `is corrupt somewhere before offset ${offset}: its ${compression} checksum is wrong, ` +
      'so the damage may have altered packets and caused findings',
  );
}

export class FrameReader {
  constructor(
    private readonly input: ByteWindow,
    private readonly compression: string,
  ) {}

  get offset(): number {
    return this.input.offset;
  }

  /** Moves to the magic number of the next frame that holds data; false at the end. */
  async findFrame(magic: number): Promise<boolean> {
    const { input } = this;
    while (await input.require(1)) {
      const found = await this.peekNumber(MAGIC_SIZE);
      if (found === magic) return true;
      if (!isSkippableFrame(found)) throw this.corrupt();
      input.take(MAGIC_SIZE);
      if (!(await input.skip(await this.number(4)))) throw cutOffData(this.compression, input.offset);
    }
    return false;
  }

  /** Valid until the next call. */
  async bytes(count: number): Promise<Uint8Array> {
    const { input } = this;
    if (!(await input.require(count))) throw cutOffData(this.compression, input.offset + input.available);
    return input.take(count);
  }

  async number(size: number): Promise<number> {
    return littleEndian(await this.bytes(size));
  }

  async peekNumber(size: number): Promise<number> {
    const value = await this.number(size);
    this.input.position -= size;
    return value;
  }

  verify(stored: number, computed: number): void {
    if (stored !== computed) throw wrongChecksum(this.compression, this.input.offset);
  }

  corrupt(): Damage {
    return corruptData(this.compression, this.input.offset);
  }
}

export function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}

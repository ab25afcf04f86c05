import type { Cipher } from '../../events';
import { DATA_BITS } from '../geometry';
import { timeParameters } from '../multiframe';
import { a51Blocks } from './a51';
import { kasumiBlocks } from './kasumi';

const KEY_OCTETS: Readonly<Partial<Record<number, number>>> = { 1: 8, 3: 8, 4: 16 };

/** The cipher is A5/1, A5/3 or A5/4, with a key of the right length. */
export function isSupportedCipher(cipher: Cipher): boolean {
  return KEY_OCTETS[cipher.algorithm] === cipher.key.length;
}

/** COUNT, the form in which the ciphers take the frame number (TS 43.020 annex C). */
export function countOf(frameNumber: number): number {
  const { t1, t2, t3 } = timeParameters(frameNumber);
  return (t1 << 11) | (t3 << 5) | t2;
}

/** The 114 bits that cover one burst, one a byte. */
export function keystreamOf(cipher: Cipher, count: number, uplink: boolean): Uint8Array {
  if (!isSupportedCipher(cipher)) {
    throw new RangeError(`A5/${cipher.algorithm} with a key of ${cipher.key.length} octets is not supported.`);
  }
  const blocks = cipher.algorithm === 1 ? a51Blocks(cipher.key, count) : kasumiBlocks(cipher.key, count);
  return uplink ? blocks.subarray(DATA_BITS) : blocks.subarray(0, DATA_BITS);
}

// KASUMI (TS 35.202) and the keystream generator that A5/3 and A5/4 make of it (TS 55.216, TS 55.226).
import { unpackBits } from '../coding/bits';
import { DATA_BITS } from '../geometry';
import { S7, S9 } from './kasumi-boxes';

const ROUNDS = 8;
const KEY_CONSTANTS = [0x0123, 0x4567, 0x89ab, 0xcdef, 0xfedc, 0xba98, 0x7654, 0x3210];
const KEY_MODIFIER = 0x55;
/** CA, the field that tells GSM's use of the generator from others, in the low word of the first block. */
const GSM_USE = 0x0f << 16;
const BLOCKS = 4;

/** KL1, KL2, KO1, KI1, KO2, KI2, KO3, KI3. */
type RoundKey = readonly number[];
type Block = readonly [left: number, right: number];

function rotate(word: number, by: number): number {
  return ((word << by) | (word >> (16 - by))) & 0xffff;
}

function scheduleOf(key: Uint8Array): RoundKey[] {
  return Array.from({ length: ROUNDS }, (_, round) => {
    const word = (ahead: number): number => {
      const start = (2 * (round + ahead)) % key.length;
      return (key[start] << 8) | key[start + 1];
    };
    const masked = (ahead: number): number => word(ahead) ^ KEY_CONSTANTS[(round + ahead) % ROUNDS];
    const rotated = (ahead: number, by: number): number => rotate(word(ahead), by);
    return [rotated(0, 1), masked(2), rotated(1, 5), masked(4), rotated(5, 8), masked(3), rotated(6, 13), masked(7)];
  });
}

/** The schedules of the modified key, for the first block, and of the key itself. A 64-bit key is used twice over. */
export function schedulesOf(key: Uint8Array): [modified: RoundKey[], plain: RoundKey[]] {
  return [scheduleOf(key.map((octet) => octet ^ KEY_MODIFIER)), scheduleOf(key)];
}

/** Half of FI. The result has its seven bits above its nine. */
export function substitute(nine: number, seven: number): number {
  const mixed = S9[nine] ^ seven;
  return ((S7[seven] ^ (mixed & 0x7f)) << 9) | mixed;
}

function fi(input: number, key: number): number {
  const middle = substitute(input >> 7, input & 0x7f) ^ key;
  return substitute(middle & 0x1ff, middle >> 9);
}

function fo(input: number, key: RoundKey): number {
  let left = input >>> 16;
  let right = input & 0xffff;
  for (let index = 2; index < key.length; index += 2) {
    [left, right] = [right, fi(left ^ key[index], key[index + 1]) ^ right];
  }
  return (left << 16) | right;
}

function fl(input: number, key: RoundKey): number {
  const right = (input & 0xffff) ^ rotate((input >>> 16) & key[0], 1);
  return (((input >>> 16) ^ rotate(right | key[1], 1)) << 16) | right;
}

function encrypt([left, right]: Block, schedule: readonly RoundKey[]): Block {
  for (let round = 0; round < ROUNDS; round += 2) {
    right ^= fo(fl(left, schedule[round]), schedule[round]);
    left ^= fl(fo(right, schedule[round + 1]), schedule[round + 1]);
  }
  return [left, right];
}

/** The 228 bits of a frame, one a byte: the downlink's, then the uplink's. */
export function kasumiBlocks(key: Uint8Array, count: number): Uint8Array {
  const [modified, plain] = schedulesOf(key);
  const seed = encrypt([count, GSM_USE], modified);
  const output = new DataView(new ArrayBuffer(8 * BLOCKS));
  let block: Block = [0, 0];
  for (let index = 0; index < BLOCKS; index++) {
    block = encrypt([seed[0] ^ block[0], seed[1] ^ block[1] ^ index], plain);
    output.setInt32(8 * index, block[0]);
    output.setInt32(8 * index + 4, block[1]);
  }
  return unpackBits(new Uint8Array(output.buffer), 2 * DATA_BITS);
}

// The keystream of A5/3 and A5/4. ../../cipher/kasumi.ts is its reference, and supplies the tables and round keys.
import { FIRST_SIDE, SECOND_SIDE, SIDE_BITS } from './stored-burst';

const ROUND_KEY = 16;
const SCHEDULE = 8 * ROUND_KEY;
const GSM_USE: u64 = 0x0f << 16;
const VECTOR = 16;
/** Half of FI is the XOR of a word for its nine bits and a word for its seven, which follow those 512. */
const BY_SEVEN = 2 * 512;

// @inline
function substitute(tables: usize, nine: u32, seven: u32): u32 {
  return u32(load<u16>(tables + 2 * nine)) ^ u32(load<u16>(tables + 2 * seven, BY_SEVEN));
}

/** FI, after adding the first of two subkeys. */
// @inline
function fi(tables: usize, word: u32, subkeys: usize): u32 {
  const input = word ^ u32(load<u16>(subkeys));
  const middle = substitute(tables, input >> 7, input & 0x7f) ^ u32(load<u16>(subkeys, 2));
  return substitute(tables, middle & 0x1ff, middle >> 9);
}

// @inline
function fo(tables: usize, input: u32, key: usize): u32 {
  const right = input & 0xffff;
  const first = fi(tables, input >> 16, key + 4) ^ right;
  const second = fi(tables, right, key + 8) ^ first;
  return (second << 16) | (fi(tables, first, key + 12) ^ second);
}

// @inline
function rotate(word: u32): u32 {
  return ((word << 1) | (word >> 15)) & 0xffff;
}

// @inline
function fl(input: u32, key: usize): u32 {
  const right = (input & 0xffff) ^ rotate((input >> 16) & u32(load<u16>(key)));
  return (((input >> 16) ^ rotate(right | u32(load<u16>(key, 2)))) << 16) | right;
}

function encrypt(tables: usize, block: u64, schedule: usize): u64 {
  let left = u32(block >> 32);
  let right = u32(block);
  for (let key = schedule; key < schedule + SCHEDULE; key += 2 * ROUND_KEY) {
    right ^= fo(tables, fl(left, key), key);
    left ^= fl(fo(tables, right, key + ROUND_KEY), key + ROUND_KEY);
  }
  return (u64(left) << 32) | right;
}

/** Writes the top 57 bits of a word as a byte each, and seven zeros. */
function spread(side: u64, target: usize): void {
  const bits = i64x2.splat(side & (u64.MAX_VALUE << (64 - SIDE_BITS)));
  const weights = i64x2.splat(0x0102040810204080);
  let octets = i8x16(7, 7, 7, 7, 7, 7, 7, 7, 6, 6, 6, 6, 6, 6, 6, 6);
  for (let offset = 0; offset < 64; offset += VECTOR) {
    v128.store(target + offset, i8x16.eq(v128.and(i8x16.swizzle(bits, octets), weights), weights));
    octets = i8x16.sub(octets, i8x16.splat(2));
  }
}

/** The 64 bits from `start` on of two words in a row. */
// @inline
function bitsFrom(first: u64, second: u64, start: i32): u64 {
  return (first << start) | (second >> (64 - start));
}

/** Writes a stored burst, and four bytes beyond it, that has 0xff where the keystream has a one. */
export function kasumiMask(tables: usize, schedules: usize, count: u32, uplink: bool, mask: usize): void {
  const seed = encrypt(tables, (u64(count) << 32) | GSM_USE, schedules);
  const plain = schedules + SCHEDULE;
  const block0 = encrypt(tables, seed, plain);
  const block1 = encrypt(tables, seed ^ block0 ^ 1, plain);
  if (!uplink) {
    spread(block0, mask + FIRST_SIDE);
    spread(bitsFrom(block0, block1, SIDE_BITS), mask + SECOND_SIDE);
    return;
  }
  const block2 = encrypt(tables, seed ^ block1 ^ 2, plain);
  const block3 = encrypt(tables, seed ^ block2 ^ 3, plain);
  spread(bitsFrom(block1, block2, 2 * SIDE_BITS - 64), mask + FIRST_SIDE);
  spread(bitsFrom(block2, block3, 3 * SIDE_BITS - 128), mask + SECOND_SIDE);
}

// The keystream of A5/3 and A5/4. ../../../cipher/kasumi.ts is its reference, and supplies the tables and round keys.
import { DATA_BITS, FIRST_SIDE, SECOND_SIDE, SIDE_BITS, STORED_BURST } from '../../../geometry';
import { scratch, VECTOR } from '../memory';

const ROUND_KEY = 16;
const SCHEDULE = 8 * ROUND_KEY;
const GSM_USE = 0x0f << 16;
/** Half of FI is the XOR of a word for its nine bits and a word for its seven, which follow those 512. */
const BY_SEVEN = 2 * 512;
const MAX_BLOCKS = 4;
/** Each vector holds a 64-bit block of both frames. */
const BLOCKS = scratch(VECTOR * MAX_BLOCKS);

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

/** Encrypts two blocks in place. Each waits mostly on its table look-ups, so two take little longer than one. */
function encryptPair(tables: usize, blocks: usize, schedule: usize): void {
  let right0 = load<u32>(blocks, 0);
  let left0 = load<u32>(blocks, 4);
  let right1 = load<u32>(blocks, 8);
  let left1 = load<u32>(blocks, 12);
  for (let odd = schedule; odd < schedule + SCHEDULE; odd += 2 * ROUND_KEY) {
    const even = odd + ROUND_KEY;
    right0 ^= fo(tables, fl(left0, odd), odd);
    right1 ^= fo(tables, fl(left1, odd), odd);
    left0 ^= fl(fo(tables, right0, even), even);
    left1 ^= fl(fo(tables, right1, even), even);
  }
  v128.store(blocks, i32x4(right0, left0, right1, left1));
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

/** The 64 bits from `start` on of one frame's blocks. */
function bitsFrom(blocks: usize, start: i32): u64 {
  const block = blocks + VECTOR * (start >> 6);
  return (load<u64>(block) << (start & 63)) | ((load<u64>(block, VECTOR) >> 1) >> (63 - (start & 63)));
}

/** For two frames, writes a stored burst that has 0xff where the keystream has a one. Four bytes follow them. */
export function kasumiMasks(
  tables: usize,
  schedules: usize,
  count0: u32,
  count1: u32,
  uplink: bool,
  masks: usize,
): void {
  v128.store(BLOCKS, i32x4(GSM_USE, count0, GSM_USE, count1));
  encryptPair(tables, BLOCKS, schedules);
  const seeds = v128.load(BLOCKS);
  let previous = i64x2.splat(0);
  const blockCount = uplink ? MAX_BLOCKS : MAX_BLOCKS / 2;
  for (let index = 0; index < blockCount; index++) {
    const blocks = BLOCKS + VECTOR * index;
    v128.store(blocks, v128.xor(v128.xor(seeds, previous), i64x2.splat(index)));
    encryptPair(tables, blocks, schedules + SCHEDULE);
    previous = v128.load(blocks);
  }

  const start = uplink ? DATA_BITS : 0;
  for (let frame = 0; frame < 2; frame++) {
    spread(bitsFrom(BLOCKS + 8 * frame, start), masks + STORED_BURST * frame + FIRST_SIDE);
    spread(bitsFrom(BLOCKS + 8 * frame, start + SIDE_BITS), masks + STORED_BURST * frame + SECOND_SIDE);
  }
}

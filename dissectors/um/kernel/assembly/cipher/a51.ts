// A5/1 for 128 frames at once: each bit of a register is a vector, with a bit for each frame.
// ../../../cipher/a51.ts is its reference.
import { DATA_BITS, FIRST_SIDE, SECOND_SIDE, SIDE_BITS, STORED_BURST } from '../../../geometry';
import { scratch, VECTOR } from '../memory';

export const FRAMES = 128;
const KEY_BITS = 64;
const COUNT_BITS = 22;
const MIXING_CLOCKS = 100;

// Where each register starts among the 64 cells.
const R1 = 0;
const R2 = 19;
const R3 = 41;
const CELLS = 64;
const STATE = scratch(VECTOR * CELLS);
const SLICE = scratch(VECTOR);

// @inline
function cell(index: i32): v128 {
  return v128.load(STATE + VECTOR * index);
}

/** Moves a cell's bits up in the frames that `moving` selects, and returns what the cell held. */
// @inline
function push(address: usize, incoming: v128, moving: v128): v128 {
  const held = v128.load(address);
  v128.store(address, v128.xor(held, v128.and(v128.xor(held, incoming), moving)));
  return held;
}

// @inline
function shift(first: i32, end: i32, feedback: v128, moving: v128): void {
  const last = STATE + VECTOR * end;
  let carried = feedback;
  let address = STATE + VECTOR * first;
  for (; address + 4 * VECTOR <= last; address += 4 * VECTOR) {
    carried = push(address + VECTOR, push(address, carried, moving), moving);
    carried = push(address + 3 * VECTOR, push(address + 2 * VECTOR, carried, moving), moving);
  }
  for (; address < last; address += VECTOR) carried = push(address, carried, moving);
}

function clock(input: v128, moving1: v128, moving2: v128, moving3: v128): void {
  const taps1 = v128.xor(v128.xor(cell(R1 + 13), cell(R1 + 16)), v128.xor(cell(R1 + 17), cell(R1 + 18)));
  const taps2 = v128.xor(cell(R2 + 20), cell(R2 + 21));
  const taps3 = v128.xor(v128.xor(cell(R3 + 7), cell(R3 + 20)), v128.xor(cell(R3 + 21), cell(R3 + 22)));
  shift(R1, R2, v128.xor(taps1, input), moving1);
  shift(R2, R3, v128.xor(taps2, input), moving2);
  shift(R3, CELLS, v128.xor(taps3, input), moving3);
}

function loadBit(input: v128): void {
  const all = i32x4.splat(-1);
  clock(input, all, all, all);
}

/** Moves the registers whose clocking bit agrees with the majority. */
function clockByMajority(): void {
  const bit1 = cell(R1 + 8);
  const bit2 = cell(R2 + 10);
  const bit3 = cell(R3 + 10);
  const minority = v128.not(v128.bitselect(bit3, bit1, v128.xor(bit1, bit2)));
  clock(i32x4.splat(0), v128.xor(bit1, minority), v128.xor(bit2, minority), v128.xor(bit3, minority));
}

/** One bit of all the frames' COUNT values. */
function sliceOf(counts: usize, bit: i32): v128 {
  for (let octet = 0; octet < FRAMES / 8; octet++) {
    const low = i32x4.bitmask(i32x4.shl(v128.load(counts + 2 * VECTOR * octet), 31 - bit));
    const high = i32x4.bitmask(i32x4.shl(v128.load(counts + 2 * VECTOR * octet, VECTOR), 31 - bit));
    store<u8>(SLICE + octet, low | (high << 4));
  }
  return v128.load(SLICE);
}

/** Writes 16 stored bursts. Bit `b` of the bytes of burst `n` is the keystream of frame `8n + b`. */
export function a51Planes(key: usize, counts: usize, uplink: bool, planes: usize): void {
  memory.fill(STATE, 0, VECTOR * CELLS);
  for (let bit = 0; bit < KEY_BITS; bit++) {
    loadBit(i32x4.splat(-((i32(load<u8>(key + 7 - (bit >> 3))) >> (bit & 7)) & 1)));
  }
  for (let bit = 0; bit < COUNT_BITS; bit++) loadBit(sliceOf(counts, bit));
  for (let skipped = MIXING_CLOCKS + (uplink ? DATA_BITS : 0); skipped > 0; skipped--) clockByMajority();

  for (let bit = 0; bit < DATA_BITS; bit++) {
    clockByMajority();
    v128.store(SLICE, v128.xor(v128.xor(cell(R2 - 1), cell(R3 - 1)), cell(CELLS - 1)));
    const target = planes + (bit < SIDE_BITS ? FIRST_SIDE + bit : SECOND_SIDE + bit - SIDE_BITS);
    for (let plane = 0; plane < VECTOR; plane++) store<u8>(target + STORED_BURST * plane, load<u8>(SLICE + plane));
  }
}

// A small count for each of a period's four frames, kept as the bytes of one word with slot 0 lowest. It takes no
// memory of its own and no loop, which counts with hundreds of timeslots.

const LOW_BITS = 0x01010101;
/** Moves bit `n` of a set of slots to bit `8n`. */
const SPREAD = 0x00204081;

export function countAt(counts: i32, slot: i32): i32 {
  return (counts >> (8 * slot)) & 0xff;
}

/** The sum must be below 256. */
export function sumOf(counts: i32): i32 {
  return (counts * LOW_BITS) >>> 24;
}

/** The sum over a set of slots. */
export function sumOver(counts: i32, slots: i32): i32 {
  return sumOf(counts & (((slots * SPREAD) & LOW_BITS) * 0xff));
}

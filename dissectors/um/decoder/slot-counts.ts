// A small count for each of a period's four frames, kept as the bytes of one word with slot 0 lowest. It takes no
// memory of its own and no loop, which counts with hundreds of timeslots.

const LOW_BITS = 0x01010101;
/** Moves bit `n` of a set of slots to bit `8n`. */
const SPREAD = 0x00204081;

export function countAt(counts: number, slot: number): number {
  return (counts >> (8 * slot)) & 0xff;
}

/** The sum must be below 256. */
export function sumOf(counts: number): number {
  return Math.imul(counts, LOW_BITS) >>> 24;
}

/** The sum over a set of slots. */
export function sumOver(counts: number, slots: number): number {
  return sumOf(counts & Math.imul(Math.imul(slots, SPREAD) & LOW_BITS, 0xff));
}

/** How many slots a set has. */
export function sizeOf(slots: number): number {
  return sumOf(Math.imul(slots, SPREAD) & LOW_BITS);
}

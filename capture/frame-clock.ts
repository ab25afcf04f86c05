// TDMA frame numbers as a clock, for files that have no better one.

export const HYPERFRAME = 2_715_648;
/** 26 frames take 120 ms. */
export const TDMA_FRAME_SECONDS = 0.12 / 26;
/** Uplink and downlink may be written a little out of step. */
export const REORDERED_FRAMES = 104;

/** The shorter way round a counter that wraps; negative if `to` is the earlier. */
export function framesBetween(from: number, to: number, cycle = HYPERFRAME): number {
  const step = (to - from) % cycle;
  return step - Math.round(step / cycle) * cycle;
}

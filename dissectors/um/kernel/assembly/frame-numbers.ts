// Where a traffic channel's bursts lie in time (TS 45.002 §7). Frame numbers are unwrapped.
import { CONTROL_FRAME, FRAMES_PER_MULTIFRAME, FRAMES_PER_PERIOD, GROUP_FRAMES, GROUP_PERIODS } from '../../geometry';

export const TDMA_FRAME_SECONDS = 0.12 / FRAMES_PER_MULTIFRAME;

/** The 20 ms period of a frame. A SACCH or idle frame counts with the period before it. */
export function periodOf(frameNumber: i64): i32 {
  const group = frameNumber / GROUP_FRAMES;
  return i32(group) * GROUP_PERIODS + min(i32(frameNumber - group * GROUP_FRAMES) >> 2, GROUP_PERIODS - 1);
}

export function firstFrameOf(period: i32): i64 {
  const group = period / GROUP_PERIODS;
  return i64(group) * GROUP_FRAMES + (period - group * GROUP_PERIODS) * FRAMES_PER_PERIOD;
}

/** Which of the multiframe's two control frames this is: 0 for frame 12, 1 for frame 25. */
export function controlSideOf(frameNumber: i64): i32 {
  return frameNumber % FRAMES_PER_MULTIFRAME === CONTROL_FRAME ? 0 : 1;
}

/** COUNT, the form in which the ciphers take the frame number (TS 43.020 annex C). */
export function countOf(frameNumber: i64): i32 {
  const t1 = i32(frameNumber / (FRAMES_PER_MULTIFRAME * 51)) & 0x7ff;
  return (t1 << 11) | (i32(frameNumber % 51) << 5) | i32(frameNumber % FRAMES_PER_MULTIFRAME);
}

// Where a traffic channel's bursts lie in time (TS 45.002 §7). Frame numbers may be unwrapped.
import { HYPERFRAME, TDMA_FRAME_SECONDS } from '../../capture/frame-clock';
import type { Rate } from '../frame';
import { CONTROL_FRAME, FRAMES_PER_MULTIFRAME, FRAMES_PER_PERIOD, GROUP_FRAMES, GROUP_PERIODS } from './geometry';

export { HYPERFRAME, TDMA_FRAME_SECONDS };

export const TIMESLOTS = 8;
/** The frame is SACCH or idle, and carries no traffic. */
function isControlFrame(frameNumber: number): boolean {
  return frameNumber % GROUP_FRAMES === CONTROL_FRAME;
}

/** The 20 ms period of a frame. A SACCH or idle frame counts with the period before it. */
export function periodOf(frameNumber: number): number {
  const group = Math.floor(frameNumber / GROUP_FRAMES);
  return group * GROUP_PERIODS + Math.min((frameNumber - group * GROUP_FRAMES) >> 2, GROUP_PERIODS - 1);
}

/** The half-rate sub-channel that a frame belongs to, be it traffic or SACCH. */
export function subchannelOf(frameNumber: number): number {
  if (isControlFrame(frameNumber)) return frameNumber % FRAMES_PER_MULTIFRAME === CONTROL_FRAME ? 0 : 1;
  return (frameNumber % GROUP_FRAMES) & 1;
}

export function burstsPerPeriod(rate: Rate): number {
  return rate === 'full' ? FRAMES_PER_PERIOD : FRAMES_PER_PERIOD / 2;
}

/** Which of a period's four frames holds a channel's burst. */
export function slotOf(rate: Rate, subchannel: number, burst: number): number {
  return rate === 'full' ? burst : subchannel + 2 * burst;
}

/** The frame number of one of a period's bursts, by default the first. It is not wrapped. */
export function frameNumberOf(period: number, rate: Rate, subchannel: number, burst: number = 0): number {
  const group = Math.floor(period / GROUP_PERIODS);
  const first = group * GROUP_FRAMES + (period - group * GROUP_PERIODS) * FRAMES_PER_PERIOD;
  return first + slotOf(rate, subchannel, burst);
}

/**
 * A frame that starts in this period carries the mode indication, not the mode request (TS 45.009 §3.2.1.3).
 * A FACCH/H starts in the same periods.
 */
export function carriesModeIndication(period: number, uplink: boolean): boolean {
  return ((period & 1) === 0) === uplink;
}

/** Which of the multiframe's two control frames is a channel's SACCH: 0 for frame 12, 1 for frame 25. */
function sacchSideOf(timeslot: number, rate: Rate, subchannel: number): number {
  return rate === 'full' ? timeslot & 1 : subchannel;
}

/** The four frames of the first SACCH block that starts at or after a frame. */
export function sacchBlockFrom(frameNumber: number, timeslot: number, rate: Rate, subchannel: number): number[] {
  const cycle = 4 * FRAMES_PER_MULTIFRAME;
  const offset =
    CONTROL_FRAME + FRAMES_PER_MULTIFRAME * (timeslot >> 1) + GROUP_FRAMES * sacchSideOf(timeslot, rate, subchannel);
  const first = offset + cycle * Math.ceil((frameNumber - offset) / cycle);
  return [0, 1, 2, 3].map((burst) => first + burst * FRAMES_PER_MULTIFRAME);
}

/** T1, T2 and T3 of TS 45.002 §3.3.2.2. */
export function timeParameters(frameNumber: number): { t1: number; t2: number; t3: number } {
  const wrapped = frameNumber % HYPERFRAME;
  return {
    t1: Math.floor(wrapped / (FRAMES_PER_MULTIFRAME * 51)),
    t2: wrapped % FRAMES_PER_MULTIFRAME,
    t3: wrapped % 51,
  };
}

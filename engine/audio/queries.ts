import { audibleTrack, trackAt } from '../look-up';
import type { TimeSpan } from '../time-span';
import type { OpenCapture } from '../types';
import type { Sound } from './pcm';

export const audioQueries = {
  /** A stretch of some seconds; whole tracks are for exports, which stream. */
  async sound(open: OpenCapture, request: TimeSpan & { track: number }): Promise<Sound> {
    const { soundOf } = await import('./pcm');
    return soundOf(open, audibleTrack(open.analysis, trackAt(open.analysis, request.track)), request);
  },
};

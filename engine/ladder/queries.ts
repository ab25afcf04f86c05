import type { OpenCapture } from '../types';
import type { Ladder, LadderRequest } from './types';

export const ladderQueries = {
  async ladder(open: OpenCapture, request: LadderRequest): Promise<Ladder> {
    const { buildLadder } = await import('./build');
    const { withTimestamps } = await import('./timestamps');
    return buildLadder(await withTimestamps(open, [request.subject]), request);
  },
};

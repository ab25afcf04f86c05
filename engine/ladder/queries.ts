import type { OpenCapture } from '../types';
import type { Ladder, LadderRequest } from './types';

export const ladderQueries = {
  async ladder({ analysis }: OpenCapture, request: LadderRequest): Promise<Ladder> {
    const { buildLadder } = await import('./build');
    return buildLadder(analysis, request);
  },
};

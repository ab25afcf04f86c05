import { channelNamed } from '../look-up';
import type { OpenCapture } from '../types';
import type { ChannelStatistics } from './types';

export const statisticsQueries = {
  async statistics({ analysis }: OpenCapture, request: { channel: string }): Promise<ChannelStatistics> {
    const { channelStatistics } = await import('./channel-statistics');
    return channelStatistics(channelNamed(analysis, request.channel));
  },
};

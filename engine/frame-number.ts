import type { Channel } from '../correlator/model';
import { frameNumberOf, HYPERFRAME } from '../dissectors/um/multiframe';

/** The TDMA frame number of one of a period's bursts, as a capture shows it: periods count on past the hyperframe. */
export function frameNumberOn(
  { rate, subchannel }: Pick<Channel, 'rate' | 'subchannel'>,
  period: number,
  burst = 0,
): number {
  return frameNumberOf(period, rate ?? 'full', subchannel ?? 0, burst) % HYPERFRAME;
}

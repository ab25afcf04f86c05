import type { ChannelContext } from '../channels/context';
import { checkFormat } from './receiver-format';
import type { Hit } from './hit';

/** The rules that hold a channel's streams against what its two ends agreed. */
export function checkSession(context: ChannelContext): Hit[] {
  return [...context.rtp.values()].flatMap((built) => checkFormat(context, built));
}

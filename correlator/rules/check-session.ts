import type { ChannelContext } from '../channels/context';
import type { Hit } from '../catalog/hit';
import { checkDestination, checkEarlyEnd } from './misdelivery';
import { checkRequests } from './mode-requests';
import { checkOneWay } from './one-way';
import { checkFormat } from './receiver-format';
import { checkSdpTerms } from './sdp-terms';
import { checkUsable } from './unusable';

/** The rules that hold a channel's streams against what its two ends agreed. */
export function checkSession(context: ChannelContext): Hit[] {
  const streamChecks = [checkFormat, checkSdpTerms, checkRequests, checkDestination];
  return [
    ...[...context.rtp.values()].flatMap((built) => streamChecks.flatMap((check) => check(context, built))),
    ...checkOneWay(context),
    ...checkEarlyEnd(context),
    ...checkUsable(context),
  ];
}

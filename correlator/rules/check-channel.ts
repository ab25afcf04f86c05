import type { Pairing } from '../align/pairing';
import { type ChannelContext, pairingInto } from '../channels/context';
import type { RtpTrack } from '../rtp/rtp-track';
import { blameCaptureIfShown } from './capture-loss';
import { checkAnyTap, checkRadioTracks } from './check-radio';
import { checkSession } from './check-session';
import { checkDownlink } from './cross-downlink';
import { checkUplink } from './cross-uplink';
import { checkDelayRises } from './delay-rises';
import { checkDelivery } from './delivery';
import { checkDownlinkDtx } from './downlink-dtx';
import type { Hit } from '../catalog/hit';
import { checkMarkers } from './markers';
import { KNOWN_CAUSES } from '../catalog/known-causes';
import { checkOsmux } from './osmux';
import { withSlips } from './slips';
import { checkLogs } from './logs/check-logs';
import { withSketchEvidence } from './logs/sketches';

/** Every place where a rule is broken on a channel, causes and consequences alike. */
export function checkChannel(context: ChannelContext): Hit[] {
  const rtpTracks = [...context.rtp.values()].filter(({ track }) => track.length > 0);
  return withSketchEvidence(context, [
    ...checkRadioTracks(context),
    ...checkLogs(context, checkAnyTap),
    ...checkSession(context),
    ...rtpTracks.flatMap((built) => blameCaptureIfShown(context, checkRtp(context, built))),
    ...context.pairings.filter(({ estimated }) => !estimated).flatMap((pairing) => checkPair(context, pairing)),
  ]);
}

function checkRtp(context: ChannelContext, built: RtpTrack): Hit[] {
  const { track } = built;
  const pairing = built.isOsmux ? undefined : pairingInto(context, track);
  const timedHits = [...built.hits, ...checkDelayRises(context, built)];
  let packetHits = pairing ? withSlips(context, pairing, timedHits) : timedHits;
  if (pairing?.upstream.tap === 'phy') {
    const knownCause = KNOWN_CAUSES.virtualPassesThrough;
    packetHits = packetHits.map((hit) => (hit.variant === 'frozen' ? { ...hit, knownCause } : hit));
  }
  return [
    ...packetHits,
    ...checkAnyTap(context, track),
    ...checkMarkers(context, track),
    ...checkDelivery(context, built),
    ...checkOsmux(context, built),
  ];
}

function checkPair(context: ChannelContext, pairing: Pairing): Hit[] {
  if (pairing.upstream.direction === 'uplink') return checkUplink(context, pairing);
  return [...checkDownlink(context, pairing), ...checkDownlinkDtx(context, pairing)];
}

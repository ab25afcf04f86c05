import type { Pairing } from '../align/pairing';
import { type ChannelContext, pairingInto } from '../channels/context';
import type { RadioPart } from '../channels/draft';
import type { RtpTrack } from '../rtp/rtp-track';
import type { Track } from '../track';
import { checkBursts, undecodableHit } from './bursts';
import { checkDownlink } from './cross-downlink';
import { checkUplink } from './cross-uplink';
import { checkDelivery } from './delivery';
import { checkDownlinkDtx } from './downlink-dtx';
import type { Hit } from './hit';
import { blameCaptureIfShown, checkRadioLoss, checkSacchLoss, checkUnknownPeriods } from './losses';
import { checkMarkers, citeMissingMarker } from './markers';
import { KNOWN_CAUSES } from './osmobts';
import { checkSequence } from './sequence/machine';
import { checkModes, checkPermission } from './settings';
import { withSlips } from './slips';

/** Every place where a rule is broken on a channel, causes and consequences alike. */
export function checkChannel(context: ChannelContext): Hit[] {
  const parts = [...context.radio.values()];
  const undecodable = parts.filter(({ presence }) => presence.isUndecodable);
  const radioHits = parts.filter((part) => !undecodable.includes(part)).flatMap((part) => checkRadio(context, part));

  const rtpTracks = [...context.rtp.values()].filter(({ track }) => track.length > 0);
  return [
    // One missing key is one finding, though it hides both directions.
    ...undecodable.slice(0, 1).map((part) => undecodableHit(context, part)),
    ...radioHits,
    ...rtpTracks.flatMap((built) => checkRtp(context, built)).map((hit) => blameCaptureIfShown(context, hit)),
    ...context.pairings.filter(({ estimated }) => !estimated).flatMap((pairing) => checkPair(context, pairing)),
  ];
}

function checkAnyTap(context: ChannelContext, track: Track): Hit[] {
  return [checkSequence, checkRadioLoss, checkSacchLoss, checkModes, checkPermission].flatMap((check) =>
    check(context, track),
  );
}

function checkRadio(context: ChannelContext, { recording: { track } }: RadioPart): Hit[] {
  const hits = checkAnyTap(context, track).map((hit) => citeMissingMarker(context, hit));
  return [...hits, ...checkUnknownPeriods(track), ...(track.tap === 'air' ? checkBursts(context, track) : [])];
}

function checkRtp(context: ChannelContext, built: RtpTrack): Hit[] {
  const { track } = built;
  const pairing = built.isOsmux ? undefined : pairingInto(context, track);
  let packetHits = pairing ? withSlips(context, pairing, built.hits) : built.hits;
  if (pairing?.upstream.tap === 'phy') {
    const knownCause = KNOWN_CAUSES.virtualPassesThrough;
    packetHits = packetHits.map((hit) => (hit.way === 'frozen' ? { ...hit, knownCause } : hit));
  }
  return [
    ...packetHits,
    ...checkAnyTap(context, track),
    ...checkMarkers(context, track),
    ...checkDelivery(context, built),
  ];
}

function checkPair(context: ChannelContext, pairing: Pairing): Hit[] {
  if (pairing.upstream.direction === 'uplink') return checkUplink(context, pairing);
  return [...checkDownlink(context, pairing), ...checkDownlinkDtx(context, pairing)];
}

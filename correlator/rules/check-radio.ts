import type { ChannelContext } from '../channels/context';
import type { RadioPart } from '../air/presence';
import { checkBursts, undecodableHit } from './bursts';
import type { Hit } from '../catalog/hit';
import { checkUnknownPeriods } from '../air/unknown-periods';
import { checkInvalidSids } from './invalid-sids';
import { checkRadioLoss, checkSacchLoss } from './losses';
import { citeMissingMarker } from './markers';
import { checkSequence } from './sequence/machine';
import { checkModes, checkPermission } from './settings';
import { excuseFades } from './unheard';
import type { Track } from '../track';

/** The rules of a channel's air and phy tracks. */
export function checkRadioTracks(context: ChannelContext): Hit[] {
  const parts = [...context.radio.values()];
  const undecodable = parts.filter(({ presence }) => presence.isUndecodable);
  return [
    // One missing key is one finding, though it hides both directions.
    ...undecodable.slice(0, 1).map((part) => undecodableHit(context, part)),
    ...parts.filter((part) => !undecodable.includes(part)).flatMap((part) => checkRadio(context, part)),
  ];
}

/** What the mobile or the BTS sends on the air shows at every tap, so these rules run on RTP too. */
export function checkAnyTap(context: ChannelContext, track: Track): Hit[] {
  return [checkSequence, checkInvalidSids, checkRadioLoss, checkSacchLoss, checkModes, checkPermission].flatMap(
    (check) => check(context, track),
  );
}

function checkRadio(context: ChannelContext, { recording }: RadioPart): Hit[] {
  const { track } = recording;
  const hits = checkAnyTap(context, track).map((hit) => citeMissingMarker(context, hit));
  if (track.tap !== 'air') return [...hits, ...checkUnknownPeriods(track)];
  const all = [...hits, ...checkUnknownPeriods(track), ...checkBursts(context, track)];
  return recording.isTransmitter ? all : excuseFades(context, recording, all);
}

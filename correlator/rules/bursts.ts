// Rules about what the bursts of an air track hold, beyond the order of its frames.
import { isUpdatePlace } from '../../dissectors/codec';
import { FrameKind, LEAD_IN_LABELS, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { ChannelContext } from '../channels/context';
import type { RadioPart } from '../air/presence';
import { isCodeWordSid, isEmpty, isSid } from '../kinds';
import { speechCodecOf } from '../signalling/signalled-format';
import { EntryFlag, type Track } from '../track';
import { periodsText } from '../phrases';
import { shouldHold } from './corrections';
import type { Hit } from '../catalog/hit';

/** One frame can be the tail of the interleaving, which must be sent. */
const FEWEST_UNSUPPRESSED = 2;

export function checkBursts(context: ChannelContext, track: Track): Hit[] {
  return [...checkHalves(track), ...checkSuppression(context, track)];
}

function checkHalves(track: Track): Hit[] {
  const hits: Hit[] = [];
  for (let index = 0; index < track.length; index++) {
    const period = track.periods[index];
    const kind = track.kinds[index];
    const leadIn = LEAD_IN_LABELS[track.leadInOf(index)];
    if (leadIn === null && kind === FrameKind.Unused && track.has(index, EntryFlag.Inferred)) {
      const message = 'An ONSET in mid-speech takes the place of the end of a frame';
      const corrections = [
        { period, kind: FrameKind.Speech },
        { period: period + 1, leadIn: LeadIn.None },
      ];
      hits.push({ rule: 'onset-spurious', track, period, message, corrections });
    }
    if (leadIn !== null && (isEmpty(kind) || isSid(kind))) {
      const message = track.has(index, EntryFlag.Inferred)
        ? 'A second ONSET takes the place of the end of the frame that the first one announced'
        : `${leadIn} came with no speech or FACCH beside it`;
      hits.push({
        rule: 'onset-spurious',
        track,
        period,
        variant: 'alone',
        message,
        corrections: [{ period, leadIn: LeadIn.None }],
      });
    }
    if (kind === FrameKind.SidFirstP1 && !track.has(index, EntryFlag.Inhibited) && isEmpty(track.kindAt(period + 1))) {
      hits.push({
        rule: 'sid-first-p2-missing',
        track,
        period: period + 1,
        since: period,
        severity: track.direction === 'uplink' ? 'info' : 'warning',
        message: 'SID_FIRST_P1 is not followed by SID_FIRST_P2',
        corrections: [{ period: period + 1, kind: FrameKind.SidFirstP2 }],
      });
    }
  }
  return hits;
}

function checkSuppression(context: ChannelContext, track: Track): Hit[] {
  const { dtxAllowed, cellDtx } = context.channel;
  // A mobile that only may use DTX is free to go on sending.
  const isUplinkDue = dtxAllowed?.uplink ?? (cellDtx ?? 'shall') === 'shall';
  const isUplink = track.direction === 'uplink';
  const mustFallSilent = isUplink ? isUplinkDue : dtxAllowed?.downlink && context.mayDownlinkPause;
  if (!mustFallSilent) return [];

  const hits: Hit[] = [];
  const isNeedless = (index: number): boolean =>
    track.kinds[index] === FrameKind.Unused ||
    track.kinds[index] === FrameKind.Filler ||
    isSurplusSid(context, track, index) ||
    (track.kinds[index] === FrameKind.Idle && track.has(index, EntryFlag.Dummy));
  let isSilent = false;
  for (let index = 0; index < track.length; index++) {
    const kind = track.kinds[index];
    if (track.has(index, EntryFlag.AfterUnknown)) isSilent = false;
    if (!isNeedless(index)) {
      const keepsState = isEmpty(kind) || kind === FrameKind.Continuation || kind === FrameKind.SidFirstP2;
      if (!keepsState) isSilent = isSid(kind);
      continue;
    }
    const period = track.periods[index];
    let count = 1;
    while (index + 1 < track.length && isNeedless(index + 1) && track.periods[index + 1] === period + count) {
      index++;
      count++;
    }
    if (!isSilent || count < FEWEST_UNSUPPRESSED) continue;
    hits.push({
      rule: 'silence-not-suppressed',
      track,
      period,
      lastPeriod: period + count - 1,
      count,
      message: `Bursts were sent for ${periodsText(count)} of silence in which the transmitter should be off`,
      corrections: shouldHold(FrameKind.Idle, period, count),
    });
  }
  return hits;
}

/** One such SID is no fault: the frames on both sides of it fill its bursts anyway. */
function isSurplusSid({ channel }: ChannelContext, track: Track, index: number): boolean {
  if (!isCodeWordSid(track.kinds[index])) return false;
  const period = track.periods[index];
  if (isUpdatePlace(codecOf(track.codec).dtx, channel.subchannel ?? 0, period)) return false;
  return isSid(track.kindAt(period - 1)) && isSid(track.kindAt(period + 1));
}

export function undecodableHit({ call, channel }: ChannelContext, { recording: { track }, presence }: RadioPart): Hit {
  return {
    rule: 'lchan-undecodable',
    track,
    period: track.periods[0],
    lastPeriod: track.periods[track.length - 1],
    blame: 'capture',
    message: presence.isHoppingLost
      ? lostHoppingText(call)
      : `The bursts are well received, but ${presence.decoded === 0 ? 'none' : `only ${presence.decoded}`} of ${presence.sent} periods decode. ` +
        whatIsMissing(channel.cipher, Boolean(call?.hopping), speechCodecOf(call?.current.mode ?? null) !== null),
  };
}

function lostHoppingText(call: ChannelContext['call']): string {
  if (call?.hopping?.arfcns)
    return 'The channel hops, and the capture does not give the ARFCN of each carrier, so the air is not judged';
  if (call?.hopping) return 'The channel hops, and the capture does not list its frequencies, so the air is not judged';
  return (
    'Each carrier holds only some of the bursts, so the channel seems to hop, and the air is not judged. ' +
    'Capture every carrier and A-bis from the start of the BTS'
  );
}

function whatIsMissing(cipher: string | null, hops: boolean, isSpeechSignalled: boolean): string {
  if (cipher === 'A5/2' || Number(cipher?.slice(-1)) > 4)
    return `They are ciphered with ${cipher}, which is not supported`;
  if (cipher !== null) return `The ${cipher} key does not fit`;
  if (hops) return 'The channel hops: every one of its carriers must be in the capture';
  if (isSpeechSignalled) return 'RSL gives no cipher key for this call: give yours with --key or in the profile';
  return (
    'Most likely the cipher key is missing: capture RSL from before the call, or give the key of your own call with ' +
    '--key or in the profile. Frequency hopping or a data call looks the same'
  );
}

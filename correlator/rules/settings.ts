// Rules that hold a track against what signalling has set: the codec set and permission to use DTX.
import { type Codec, isGsmCodec } from '../../dissectors/codec';
import { FrameKind } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { ChannelContext } from '../channels/context';
import { isSid } from '../kinds';
import type { CallSettings } from '../signalling/lchan-call';
import { EntryFlag, type Track } from '../track';
import { listText, plural } from '../phrases';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';

/** 7.95 kbit/s: TS 45.003 3.10 has no half-rate coding above it. */
const HIGHEST_HALF_RATE_MODE = 5;
/** Around a change of the set, each end switches in its own time. */
const SETTLING_SECONDS = 1;
/** On half rate a SID takes two periods; the third shows whether the transmitter is off. */
const SID_PERIODS = 2;

/** Why a mode may not be used at a time, or null if it may. */
function objectionTo(context: ChannelContext, { modeNames }: Codec, mode: number, time: number): string | null {
  const { call, channel, codecSetOverride } = context;
  const codecSet = codecSetOverride ?? call?.settingsAt(time).multiRate?.codecSet;
  if (channel.rate === 'half' && mode > HIGHEST_HALF_RATE_MODE) return 'half rate cannot carry it';
  if (!codecSet || codecSet.includes(mode)) return null;
  const changes = call?.history.slice(1).map((settings) => settings.time) ?? [];
  if (changes.some((change) => Math.abs(change - time) <= SETTLING_SECONDS)) return null;
  return `the active set is ${listText(codecSet.map((each) => modeNames[each]))}`;
}

/** Those that no setting of the call objects to, so that their frames need no look at the clock. */
function modesAlwaysAllowed({ call, channel, codecSetOverride }: ChannelContext): readonly number[] {
  const isInEverySet = (mode: number): boolean =>
    codecSetOverride?.includes(mode) ??
    !call?.history.some(({ multiRate }) => multiRate?.codecSet.includes(mode) === false);
  return channel.codecSet.filter(
    (mode) => (channel.rate !== 'half' || mode <= HIGHEST_HALF_RATE_MODE) && isInEverySet(mode),
  );
}

/** A RATSCCH may have changed the set without a word on RSL. */
function firstRatscchTime({ channel }: ChannelContext): number {
  let first = Infinity;
  for (const track of channel.tracks) {
    if (!track.census.has(FrameKind.Ratscch)) continue;
    first = Math.min(first, track.timeOf(track.kinds.indexOf(FrameKind.Ratscch)));
  }
  return first - SETTLING_SECONDS;
}

export function checkModes(context: ChannelContext, track: Track): Hit[] {
  const { channel } = context;
  const codec = codecOf(track.codec);
  const hasCodecSet = codec.isAdaptive && isGsmCodec(codec);
  if (!hasCodecSet || (channel.codecSetInferred && channel.rate !== 'half')) return [];
  const hits: Hit[] = [];
  const judgedUntil = firstRatscchTime(context);
  const { kinds, modes, periods } = track;
  const alwaysAllowed = modesAlwaysAllowed(context);
  for (let index = 0; index < track.length; index++) {
    if (kinds[index] !== FrameKind.Speech) continue;
    const first = index;
    const mode = modes[index];
    while (index + 1 < track.length && kinds[index + 1] === FrameKind.Speech && modes[index + 1] === mode) index++;
    const isBeyond = track.has(first, EntryFlag.IndexBeyondSet) && !channel.codecSetInferred;
    if (!isBeyond && alwaysAllowed.includes(mode)) continue;
    if (track.timeOf(index) > judgedUntil) break;

    const objection =
      objectionTo(context, codec, mode, track.timeOf(first)) ?? objectionTo(context, codec, mode, track.timeOf(index));
    if (objection === null && !(isBeyond && context.call?.history.length === 1)) continue;
    hits.push({
      rule: 'mode-not-in-set',
      track,
      period: periods[first],
      lastPeriod: periods[index],
      count: index - first + 1,
      subject: mode,
      message: `${plural(index - first + 1, 'speech frame')} in mode ${codec.modeNames[mode]}, but ${objection ?? 'the in-band index is beyond the active set'}`,
    });
  }

  for (const { index, cmr } of context.rtp.get(track)?.requests ?? []) {
    const time = track.timeOf(index);
    const isJudged = cmr < codec.modeNames.length && time <= judgedUntil && !channel.codecSetInferred;
    const objection = isJudged ? objectionTo(context, codec, cmr, time) : null;
    if (objection === null) continue;
    const message = `The CMR asks for mode ${codec.modeNames[cmr]}, but ${objection}`;
    hits.push({
      rule: 'mode-not-in-set',
      track,
      period: periods[index],
      severity: 'warning',
      variant: 'request',
      subject: cmr,
      message,
    });
  }
  return hits;
}

/** Once for a track: the first SID after which the sender falls silent without permission. */
export function checkPermission({ call }: ChannelContext, track: Track): Hit[] {
  const isUplink = track.direction === 'uplink';
  if (!call || (!isUplink && track.tap === 'rtp') || track.direction === 'unknown') return [];
  const isForbiddenBy = ({ mode }: CallSettings): boolean =>
    mode !== null && !(isUplink ? mode.dtxUplink : mode.dtxDownlink);
  if (!call.history.some(isForbiddenBy)) return [];
  const forbids = (at: number): boolean => isForbiddenBy(call.settingsAt(at));
  for (let index = 0; index < track.length; index++) {
    if (!isSid(track.kinds[index])) continue;
    const period = track.periods[index];
    const after = track.indexAt(period + SID_PERIODS);
    const isSilent =
      track.kindAt(period + SID_PERIODS) === FrameKind.Idle && !(after >= 0 && track.has(after, EntryFlag.Dummy));
    const time = track.timeOf(index);
    if (!isSilent || !forbids(time) || !forbids(time - SETTLING_SECONDS)) continue;
    const message = isUplink
      ? "The mobile uses DTX, but the Channel Mode has DTXu off. The mobile obeys the cell's system information, so check that the BSC sets both alike"
      : 'The BTS falls silent in pauses, but the Channel Mode has DTXd off';
    const knownCause = isUplink ? undefined : KNOWN_CAUSES.dtxForWholeBts;
    return [{ rule: 'dtx-not-allowed', track, period, blame: isUplink ? 'ms' : 'bts', message, knownCause }];
  }
  return [];
}

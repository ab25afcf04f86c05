// Recognises the scenarios of the OsmoBTS manual's AMR DTX chapter, and those of its later edition, in a track.
import { FrameKind, LeadIn } from '../dissectors/frame';
import { codecOf } from '../dissectors/known-codecs';
import { isBad, isCodeWordSid, isEmpty, isSid, isSidFirst, isSignalling } from './kinds';
import type { Channel, Stretch } from './model';
import { EntryFlag, type Track } from './track';

const LABELS = {
  'talk-spurt': 'Talk-spurt',
  'end-of-voice': 'End of voice',
  silence: 'Silence',
  onset: 'Onset',
  'inhibit-sid-first': 'SID_FIRST inhibited',
  'inhibit-sid-update': 'SID_UPDATE inhibited',
  'speech-after-sid-first': 'Speech straight after SID_FIRST',
  'facch-in-silence': 'FACCH in silence',
} as const;

type Phase = keyof typeof LABELS;

/** Entries before the range that are read to learn the state. */
const LOOK_BACK = 32;

const DIRECTION_PREFIXES = { uplink: 'ul-', downlink: 'dl-', unknown: '' } as const;

interface Start {
  readonly phase: Phase | null;
  readonly period: number;
}

/** The stretches that touch the given periods, in order. One that reaches far beyond them may be cut short. */
export function stretchesOf(track: Track, channel: Channel, fromPeriod: number, toPeriod: number): Stretch[] {
  const first = Math.max(0, track.indexFrom(fromPeriod) - LOOK_BACK);
  const end = Math.min(track.length, track.indexFrom(toPeriod + 1) + LOOK_BACK);
  const starts = startsOf(track, channel, first, end);
  const channelType = channel.rate && codecOf(track.codec).channels[channel.rate];
  const prefix = (channelType ? `${channelType.toLowerCase()}-` : '') + DIRECTION_PREFIXES[track.direction];
  return starts.flatMap(({ phase, period }, position) => {
    const lastPeriod = (starts[position + 1]?.period ?? track.periods[end - 1] + 1) - 1;
    if (phase === null || lastPeriod < Math.max(period, fromPeriod) || period > toPeriod) return [];
    return [{ scenario: prefix + phase, label: LABELS[phase], period, lastPeriod }];
  });
}

function startsOf(track: Track, channel: Channel, first: number, end: number): Start[] {
  const starts: Start[] = [];
  const begin = (phase: Phase | null, period: number): void => {
    while (starts.length > 0 && starts[starts.length - 1].period >= period) starts.pop();
    if (starts.at(-1)?.phase !== phase) starts.push({ phase, period });
  };

  let previous = -1;
  for (let index = first; index < end; index++) {
    const kind: FrameKind = track.kinds[index];
    const period = track.periods[index];
    if (index > first && track.has(index, EntryFlag.AfterUnknown)) {
      begin(null, track.periods[index - 1] + 1);
      previous = -1;
    }
    if (isEmpty(kind) || kind === FrameKind.Continuation || kind === FrameKind.SidFirstP2) continue;

    const current = starts.at(-1)?.phase ?? null;
    const wasSilent = previous >= 0 && isSid(track.kinds[previous]);
    if (kind === FrameKind.Speech) {
      const opening = openingOf(track, channel, previous, index);
      if (opening) begin(opening.phase, opening.period);
      else begin('talk-spurt', period);
    } else if (isSignalling(kind)) {
      const breaksSilence = wasSilent || (current === 'facch-in-silence' && isSignalling(track.kinds[previous]));
      begin(breaksSilence ? 'facch-in-silence' : 'talk-spurt', period);
    } else if (isCodeWordSid(kind)) {
      const closesVoice = current === 'end-of-voice' && period - track.periods[previous] === 1;
      begin(track.kinds[previous] === FrameKind.Speech || closesVoice ? 'end-of-voice' : 'silence', period);
    } else if (isSidFirst(kind) || (kind === FrameKind.SidUpdate && track.kinds[previous] === FrameKind.Speech)) {
      // Off the air, a FACCH in silence shows only as a new SID_FIRST.
      const followsFacch =
        current === 'facch-in-silence' || (wasSilent && track.tap !== 'air' && period - track.periods[previous] > 1);
      begin(followsFacch ? 'facch-in-silence' : 'end-of-voice', period);
    } else if (kind === FrameKind.SidUpdate) {
      // The first update still belongs to the end of voice.
      const closesVoice =
        current === 'end-of-voice' &&
        period - starts[starts.length - 1].period <= codecOf(track.codec).dtx.firstUpdate + 1;
      begin('silence', closesVoice ? period + (channel.rate === 'half' ? 2 : 1) : period);
    } else if (!isBad(kind)) {
      begin(null, period);
    }
    if (!isBad(kind)) previous = index;
  }
  return starts;
}

/** How a speech frame opens a talk-spurt, or null if it continues one. */
function openingOf(track: Track, channel: Channel, previous: number, index: number): Start | null {
  const period = track.periods[index];
  const leadIn = track.leadInOf(index);
  const previousKind: FrameKind = previous < 0 ? FrameKind.Unknown : track.kinds[previous];
  const distance = period - track.periods[previous];
  const isHalfRate = channel.rate === 'half' && codecOf(track.codec).dtx.hasOnset;
  const inhibit = (isFirst: boolean): Start => ({
    phase: isFirst ? 'inhibit-sid-first' : 'inhibit-sid-update',
    period: period - 1,
  });

  if (leadIn === LeadIn.SidFirstInh || leadIn === LeadIn.SidUpdateInh) return inhibit(leadIn === LeadIn.SidFirstInh);
  if (isHalfRate && track.tap !== 'air') {
    // An inhibited SID never reaches uplink RTP, and leaves a gap where it was due. On the downlink it is the last packet.
    if (track.direction === 'downlink' && isSid(previousKind) && distance === 1)
      return inhibit(isSidFirst(previousKind));
    if (track.direction === 'uplink' && previousKind === FrameKind.Speech && distance === 2) return inhibit(true);
    if (
      track.direction === 'uplink' &&
      previousKind === FrameKind.SidUpdate &&
      distance === codecOf(track.codec).dtx.interval + 1
    )
      return inhibit(false);
  }
  if (!isHalfRate && isSidFirst(previousKind) && distance === 1)
    return { phase: 'speech-after-sid-first', period: period - 1 };
  return leadIn === LeadIn.Onset || isSid(previousKind) ? { phase: 'onset', period } : null;
}

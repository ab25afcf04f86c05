// What follows from the lines around a period, once all are read. A line that is missing proves nothing.
import { FrameKind, LEAD_IN_LABELS, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import type { Presence } from '../air/presence';
import type { RadioRecording } from '../air/radio-recording';
import { isSid, isSignalling } from '../kinds';
import { EntryFlag, type Track } from '../track';
import type { TrackLog } from './track-log';

/** osmo-bts-trx misses an ONSET or an inhibit that comes this soon after a SID. */
const TRX_BLIND_PERIODS = 2;

export function settleLog(recording: RadioRecording, log: TrackLog): Presence {
  const { track, place } = recording;
  track.isSketch = !log.isTrace && log.payloads.read === 0;
  let lastFrame = -1;
  let telling = 0;
  for (let index = 0; index < track.length; index++) {
    const isFromMachine = log.steps.length > 0;
    if (isFromMachine && place.rate === 'half' && track.kinds[index] === FrameKind.SidFirst) {
      track.kinds[index] = FrameKind.SidFirstP1;
    }
    const kind: FrameKind = track.kinds[index];
    if (track.has(index, EntryFlag.AfterUnknown)) lastFrame = -1;
    settleInhibit(track, index);
    // osmo-bts-trx makes its SID_FIRST from P2. Either shows that there was a P1, though the log has none.
    const isSecondPart = kind === FrameKind.SidFirstP2 || (kind === FrameKind.SidFirst && place.rate === 'half');
    if (isSecondPart && track.kinds[index - 1] === FrameKind.Idle) track.kinds[index - 1] = FrameKind.Unknown;
    if (!track.isSketch && lastFrame >= 0 && lacksLeadIn(recording, log, lastFrame, index)) {
      track.flags[index] |= LeadIn.Absent;
    }
    if (kind !== FrameKind.Idle) lastFrame = index;
    if (kind === FrameKind.Speech || isSid(kind) || track.leadInOf(index) !== LeadIn.None) telling++;
  }
  const isOtherCodec = log.payloads.unread > log.payloads.read + log.leadInPackets.size + telling;
  // However short a trace is, it is all that the user gave. An error is never the ragged edge of another call.
  const decoded = log.isTrace || log.errors.length > 0 ? Infinity : telling;
  return { sent: track.length, decoded: isOtherCodec ? 0 : decoded, isUndecodable: false };
}

/** A PHY may report an inhibit in place of the SID that it cancels. */
function settleInhibit(track: Track, index: number): void {
  const leadIn = track.leadInOf(index);
  if (leadIn !== LeadIn.SidFirstInh && leadIn !== LeadIn.SidUpdateInh) return;
  const before = track.indexAt(track.periods[index] - 1);
  if (before < 0) {
    track.flags[index] |= EntryFlag.AfterUnknown;
    return;
  }
  // It may also report the SID first, and take a period more for the inhibit.
  const isReported = track.kinds[before] === FrameKind.Idle && isSid(track.kindAt(track.periods[before] - 1));
  const cancelled = isReported ? before - 1 : before;
  if (track.kinds[cancelled] === FrameKind.Idle) {
    track.kinds[cancelled] = leadIn === LeadIn.SidFirstInh ? FrameKind.SidFirstP1 : FrameKind.SidUpdate;
    track.flags[cancelled] |= EntryFlag.Inferred;
  }
  if (isSid(track.kinds[cancelled])) track.flags[cancelled] |= EntryFlag.Inhibited;
}

/** Talk resumes, and the log has a line for the period in which the PHY would have reported its ONSET. */
function lacksLeadIn(
  { track, place: { rate } }: RadioRecording,
  log: TrackLog,
  lastFrame: number,
  index: number,
): boolean {
  const [last, kind] = [track.kinds[lastFrame], track.kinds[index]];
  const resumes = (kind === FrameKind.Speech || isSignalling(kind)) && (isSid(last) || last === FrameKind.SidFirstP2);
  if (!resumes || LEAD_IN_LABELS[track.leadInOf(index)] !== null) return false;
  if (log.isTrace) return true;
  const distance = track.periods[index] - track.periods[lastFrame];
  const { firstUpdate, interval } = codecOf(track.codec).dtx;
  // An update that did not come may have gone in a fade, and the start of the talk-spurt with it.
  const due = last === FrameKind.SidUpdate ? interval : firstUpdate;
  if (distance > due + 1) return false;
  if (log.dialect !== 'trx') return distance > 1;
  // osmo-bts-trx may log neither a half-rate update nor the inhibit that cancels it. P2 is a period after SID_FIRST.
  const mayBeInhibited = rate === 'half' && distance >= due + Number(last !== FrameKind.SidFirstP2);
  return distance > TRX_BLIND_PERIODS && !mayBeInhibited;
}

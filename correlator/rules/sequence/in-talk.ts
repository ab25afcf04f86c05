import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn } from '../../../dissectors/frame';
import { carriesModeIndication } from '../../../dissectors/um/multiframe';
import { isEmpty, isSid, isSignalling } from '../../kinds';
import type { Correction } from '../../model';
import { EntryFlag } from '../../track';
import { periodsText } from '../../phrases';
import { shouldHold } from '../corrections';
import { KNOWN_CAUSES } from '../../catalog/known-causes';
import { firstUpdateDistances } from './in-silence';
import type { Walk } from './walk';

/** A FACCH/H takes two periods. */
export const FACCH_PERIODS = 2;
/** Even with evidence of signalling, a longer hole is not FACCH alone. */
const LONGEST_SIGNALLING_PERIODS = 25;
/** After so many periods without a SID the reference decoder mutes its comfort noise. */
const LONGEST_PAUSE_WITHOUT_SID = 50;

export function continueTalk(walk: Walk, index: number): void {
  const { track } = walk;
  const period = track.periods[index];
  const gap = walk.gapBefore(index);
  const leadIn = LEAD_IN_LABELS[track.leadInOf(index)];
  if (gap > 0 && leadIn !== null) return reportNoSidFirst(walk, index, `the next frame comes with ${leadIn}`);
  if (gap > 0) return checkHole(walk, index, gap);

  if (leadIn !== null && walk.isAir && walk.previousKind === FrameKind.Speech) {
    const message = `${leadIn} came straight after speech; it belongs only at the end of a silence`;
    walk.report({ rule: 'onset-spurious', period, message, corrections: [{ period, leadIn: LeadIn.None }] });
  }
  const isSpeechRun = track.kinds[index] === FrameKind.Speech && walk.previousKind === FrameKind.Speech;
  if (!walk.isAir || !isSpeechRun || leadIn !== null || walk.hasSeenRatscch) return;
  const [from, to] = [track.modes[walk.previous], track.modes[index]];
  if (from === to || carriesModeIndication(period, track.direction === 'uplink')) return;
  const change = `${walk.codec.modeNames[from]} to ${walk.codec.modeNames[to]}`;
  const message = `The mode changed from ${change} in a period that carries the mode request, not the mode indication`;
  walk.report({ rule: 'mode-change-phase', period, message });
}

function checkHole(walk: Walk, index: number, gap: number): void {
  const { track } = walk;
  if (!walk.isTimed || (gap <= LONGEST_SIGNALLING_PERIODS && walk.hidesFacchBefore(index))) return;
  const isAnnounced = track.has(index, EntryFlag.Marker) || track.tap === 'phy';
  const isInhibitedSidFirst = !walk.isAir && gap === 1 && walk.mayBeHalfRate && isAnnounced;
  // RFC 3551 §4.1 lets a sender outside GSM fall silent, where the codec asks for no SID_FIRST.
  const isPlainSilence = !walk.isGsm && !walk.schedule.hasOnset && isAnnounced;
  if (isInhibitedSidFirst || isPlainSilence) return;
  if (walk.isSignallingInSilence) return reportNoSidFirst(walk, index, 'the next frame comes without ONSET');

  const mayBeFacch = walk.mayHideFacch && gap <= FACCH_PERIODS;
  const period = track.periods[index] - gap;
  const noSid = `with no ${KIND_LABELS[walk.schedule.firstSid]}`;
  const cause =
    track.tap === 'rtp' ? `${noSid} and no packet lost` : `${noSid}${walk.schedule.hasOnset ? ' or ONSET' : ''}`;
  walk.report({
    rule: 'speech-gap',
    period,
    lastPeriod: period + gap - 1,
    count: gap,
    packet: track.packets[index],
    severity: mayBeFacch ? 'info' : undefined,
    message: `Speech stops for ${periodsText(gap)} ${cause}${mayBeFacch ? '; a FACCH may have taken its place' : ''}`,
    corrections: shouldHold(FrameKind.Speech, period, gap),
  });
}

export function endTalk(walk: Walk, index: number): void {
  const period = walk.track.periods[index];
  const gap = walk.gapBefore(index);
  const distances = firstUpdateDistances(walk);
  if (walk.isSignallingInSilence && walk.grid.isSet) {
    // After a FACCH: 3 periods on, on the old grid, or in the first free period.
    const firstFree = walk.rate === 'half' ? 2 : 1;
    return walk.grid.set(period, [...distances, firstFree], walk.grid.due);
  }
  // Off the air a FACCH may hide in the gap, and on half rate the SID may stand for P2.
  const excused = walk.mayHideFacch ? FACCH_PERIODS + Number(walk.mayBeHalfRate) : 0;
  if (gap > excused) checkHole(walk, index, gap);
  const mayBeStolen = isSignalling(walk.previousKind) || (gap > 0 && !walk.isAir && walk.rate === 'full');
  walk.grid.set(period, mayBeStolen ? [...distances, 2, 1] : distances);
}

/** Where all SIDs are alike, only its place straight after the speech makes one the first. */
export function endTalkWithPlainSid(walk: Walk, index: number): void {
  const gap = walk.gapBefore(index);
  if (gap <= (walk.mayHideFacch ? FACCH_PERIODS : 0) || walk.hidesFacchBefore(index)) return;
  if (gap > LONGEST_PAUSE_WITHOUT_SID && !walk.isAir && walk.track.direction === 'downlink')
    return checkHole(walk, index, gap);
  const period = walk.track.periods[index] - gap;
  walk.report({
    rule: 'sid-first-missing',
    period,
    lastPeriod: period + gap,
    variant: 'omitted',
    message: `Speech ends without a SID: the first comes ${periodsText(gap)} later`,
    corrections: [{ period, kind: walk.schedule.firstSid }],
  });
}

/** A fade may hide what followed, but not a SID_FIRST whose own period was received well without it. */
export function loseTalk(walk: Walk, index: number): void {
  const { track, previous } = walk;
  const period = walk.previousPeriod + 1;
  const isFade = track.has(index, EntryFlag.Inferred) || track.has(index, EntryFlag.AfterLoss);
  const endsPlainly = walk.previousKind === FrameKind.Speech && track.kindAt(period) === FrameKind.Unused;
  // Only a SID_FIRST shows in its first period alone.
  if (!walk.schedule.hasOnset) return;
  if (!walk.isAir || !isFade || !endsPlainly || !walk.isReceivedCleanly(previous + 1)) return;
  walk.report({
    rule: 'sid-first-missing',
    period,
    variant: 'omitted',
    message: 'Speech ends without a SID_FIRST: the bursts in its place hold no frame',
    corrections: [{ period, kind: walk.rate === 'half' ? FrameKind.SidFirstP1 : FrameKind.SidFirst }],
  });
}

export function endTalkWithUpdate(walk: Walk, index: number): void {
  const { track } = walk;
  const period = track.periods[index];
  const gap = walk.gapBefore(index);
  if (isStrayFrameBefore(walk, index)) return reportStrayFrame(walk, period);

  // On the downlink a missing SID_FIRST is only a note, but a second with no frame at all is heard.
  const isDropout = gap > LONGEST_PAUSE_WITHOUT_SID && !walk.isAir && track.direction === 'downlink';
  if (isDropout) {
    checkHole(walk, index, gap);
    return walk.grid.set(period, []);
  }

  const nextDistance = distanceToNextSid(walk, index);
  const standsForSidFirst = gap === 0 || (gap === 1 && walk.rate !== 'full' && nextDistance === 2);
  if (walk.isAir || !walk.isTimed || !standsForSidFirst || nextDistance === walk.schedule.interval) {
    if (!walk.hidesFacchBefore(index))
      reportNoSidFirst(walk, index, `the next frame is a ${KIND_LABELS[FrameKind.SidUpdate]}`);
    return walk.grid.set(
      period,
      walk.isAir ? [walk.schedule.interval] : [walk.schedule.interval, walk.schedule.firstUpdate],
    );
  }

  const isFromBts = track.direction === 'uplink';
  walk.report({
    rule: 'sid-first-missing',
    period,
    variant: 'sti',
    blame: isFromBts ? 'bts' : undefined,
    message:
      'The SID that ends the talk-spurt has its STI bit set, so it reads as a SID_UPDATE; SID_FIRST needs STI = 0',
    knownCause: isFromBts && walk.rate !== 'half' ? KNOWN_CAUSES.uninitialisedSidFirst : undefined,
    corrections: [{ period, kind: FrameKind.SidFirst }],
  });
  walk.grid.set(period, [...firstUpdateDistances(walk), walk.schedule.interval]);
}

/** One speech frame between two SIDs that keep their cadence: the mobile never left its silence. */
function isStrayFrameBefore(walk: Walk, index: number): boolean {
  const { track, grid, previous } = walk;
  const isFromBts = track.tap === 'rtp' || track.log?.dialect === 'trx';
  const mayBeHalfRateUplink = isFromBts && walk.mayBeHalfRate && track.direction !== 'downlink';
  const isAlone = walk.previousKind === FrameKind.Speech && previous > 0 && isSid(track.kinds[previous - 1]);
  const keepsCadence = grid.isSet && grid.allows(track.periods[index]);
  return mayBeHalfRateUplink && isAlone && keepsCadence;
}

function reportStrayFrame(walk: Walk, updatePeriod: number): void {
  const period = walk.previousPeriod;
  walk.report({
    rule: 'sid-first-missing',
    period,
    variant: 'stray',
    blame: walk.track.direction === 'uplink' ? 'bts' : undefined,
    message: 'A lone speech frame interrupts a silence, with no SID_FIRST after it and the updates unmoved',
    knownCause: KNOWN_CAUSES.halfSidAsSpeech,
    corrections: [{ period, kind: FrameKind.Idle }],
  });
  walk.grid.set(updatePeriod, walk.grid.regular);
}

function distanceToNextSid({ track }: Walk, index: number): number | null {
  let next = index + 1;
  while (next < track.length && isEmpty(track.kinds[next])) next++;
  const isUpdate = next < track.length && track.kinds[next] === FrameKind.SidUpdate;
  return isUpdate ? track.periods[next] - track.periods[index] : null;
}

function reportNoSidFirst(walk: Walk, index: number, instead: string): void {
  const { track } = walk;
  const gap = walk.gapBefore(index);
  const period = track.periods[index] - gap;
  const hasParts = walk.isAir && walk.rate === 'half';
  const corrections: Correction[] = [{ period, kind: hasParts ? FrameKind.SidFirstP1 : FrameKind.SidFirst }];
  if (hasParts && gap > 1) corrections.push({ period: period + 1, kind: FrameKind.SidFirstP2 });
  const afterFacch = walk.isSignallingInSilence;
  const lacksP2 = track.tap === 'rtp' && track.direction === 'uplink' && walk.rate === 'half';
  walk.report({
    rule: 'sid-first-missing',
    period,
    lastPeriod: track.periods[index],
    variant: afterFacch ? 'after-facch' : 'omitted',
    severity: afterFacch ? 'info' : undefined,
    message: afterFacch
      ? `No SID_FIRST follows a FACCH in silence${track.direction === 'uplink' ? '; some phones leave it out' : ''}`
      : `Speech ends without a SID_FIRST: ${instead}${gap > 0 ? `, ${periodsText(gap)} later` : ''}`,
    knownCause: lacksP2 ? KNOWN_CAUSES.sidFirstFromP2 : undefined,
    corrections,
  });
}

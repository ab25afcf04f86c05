// Whom a log's evidence names. A PHY that reports no frame does not know whether none was sent.
import { FrameKind, LEAD_IN_LABELS } from '../../../dissectors/frame';
import type { Hit } from '../../catalog/hit';
import type { RuleId } from '../../catalog/rules';
import { isBad } from '../../kinds';
import type { TrackLog } from '../../logs/track-log';
import { EntryFlag, type Track } from '../../track';
import { ORDER_RULES } from '../suppression-table';

/** Two seconds each way, in which a link that fades shows a weak or a lost frame. */
const LINK_PERIODS = 100;
/** Fewer frames without a bit error say too little of the link. */
const FEWEST_FLAWLESS = 4;

/** The PHY received the frames that break these. */
export const TIMING_RULES: readonly RuleId[] = ['sid-update-first-timing', 'sid-update-period'];

export function withBlame(hit: Hit, log: TrackLog): Hit {
  const { track, rule } = hit;
  if (!ORDER_RULES.includes(rule)) return hit;
  if (mayBeUnlisted(hit, log)) {
    const message = `${hit.message}. The list has no line at all for that period, so it may only be incomplete`;
    return { ...hit, severity: 'info', blame: 'capture', message };
  }
  if (hit.blame || track.direction === 'unknown') return hit;
  if (track.direction === 'downlink') return { ...hit, blame: 'bts' };
  return { ...hit, blame: isMobileShown(hit, log) ? 'ms' : 'ms-radio-or-bts' };
}

/** A trace that has lines for other idle periods has lost this one. */
function mayBeUnlisted({ rule, track, period }: Hit, { isTrace, leadInPackets }: TrackLog): boolean {
  if (!isTrace) return false;
  // An ONSET has its line in the period before the speech.
  const idle = track.indexAt(period - 2);
  if (rule === 'onset-missing')
    return track.indexAt(period - 1) < 0 && idle >= 0 && track.kinds[idle] === FrameKind.Idle;
  if (rule !== 'sid-update-missing' || track.indexAt(period) >= 0) return false;
  return [period - 1, period + 1].every((near) => track.indexAt(near) >= 0 && !leadInPackets.has(near + 1));
}

function isMobileShown({ rule, track, period, count = 1 }: Hit, log: TrackLog): boolean {
  const link = linkAround(track, period);
  if (TIMING_RULES.includes(rule)) return link !== 'troubled';
  // Even on a clean link, several frames in a row may be lost behind a wall.
  return link === 'clean' && count === 1 && rule !== 'speech-gap' && isReportable(rule, track, log);
}

/** This PHY reports such frames when they come. */
function isReportable(rule: RuleId, { census }: Track, { dialect }: TrackLog): boolean {
  if (dialect === 'trx') return true;
  if (rule === 'sid-first-p2-missing') return census.has(FrameKind.SidFirstP2);
  if (rule !== 'onset-missing' && rule !== 'inhibit-missing') return true;
  return census.hasLeadIn((leadIn) => LEAD_IN_LABELS[leadIn] !== null);
}

export function linkAround(track: Track, period: number): 'clean' | 'troubled' | 'unmeasured' {
  const [first, end] = [period - LINK_PERIODS, period + LINK_PERIODS].map((edge) => track.indexFrom(edge));
  let flawless = 0;
  let decoded = 0;
  let lastKind = FrameKind.Unknown;
  for (let index = first; index < end; index++) {
    const kind: FrameKind = track.kinds[index];
    const isAfterHole =
      kind === FrameKind.Speech &&
      lastKind === kind &&
      track.kinds[index - 1] === FrameKind.Idle &&
      track.periods[index] !== period;
    const isLoss = isAfterHole && !LEAD_IN_LABELS[track.leadInOf(index)];
    if (track.has(index, EntryFlag.Weak) || isLoss || (isBad(kind) && decoded > 0)) return 'troubled';
    if (track.has(index, EntryFlag.Flawless)) flawless++;
    if (kind === FrameKind.Idle) continue;
    if (kind === FrameKind.Speech) decoded++;
    lastKind = kind;
  }
  return flawless >= FEWEST_FLAWLESS ? 'clean' : 'unmeasured';
}

import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn } from '../../../dissectors/frame';
import { isSidFirst } from '../../kinds';
import type { Correction } from '../../model';
import { periodsText, plural } from '../../phrases';
import { shouldHold } from '../corrections';
import { KNOWN_CAUSES } from '../../catalog/known-causes';
import type { Walk } from './walk';

/** Periods that leave no trace off the air: a FACCH or an update just before ONSET; on half rate also two inhibited SIDs. */
const UNSEEN_BEFORE_SPEECH = { full: 1, half: 4 };

/** Half rate may count from P1 or from P2, and RTP may get its SID_FIRST from either. */
export function firstUpdateDistances({ rate, isAir, track, schedule: { firstUpdate } }: Walk): number[] {
  if (rate !== 'half') return [firstUpdate];
  const showsP1 = isAir || track.log?.dialect === 'trx';
  return showsP1 ? [firstUpdate, firstUpdate + 1] : [firstUpdate, firstUpdate - 1, firstUpdate + 1];
}

/** A SID_FIRST after periods that were not seen, which may have held a FACCH. */
export function startSilence(walk: Walk, index: number): void {
  walk.grid.set(walk.track.periods[index], []);
}

/** Off the air, the SID may be a SID_FIRST with a wrong STI bit. */
export function joinSilence(walk: Walk, index: number): void {
  const distances = walk.isAir ? [walk.schedule.interval] : [walk.schedule.interval, ...firstUpdateDistances(walk)];
  walk.grid.set(walk.track.periods[index], distances);
}

/** It counts as sent. Where none was due it may be anything, so the next update sets the grid. */
export function damagedSid({ grid, track, schedule }: Walk, index: number): void {
  const period = track.periods[index];
  grid.set(period, grid.isSet && grid.allows(period) ? [schedule.interval] : []);
}

export function update(walk: Walk, index: number): void {
  const { grid } = walk;
  const period = walk.track.periods[index];
  if (isHandoverUpdate(walk, index)) {
    walk.owedUpdates--;
    // The extra updates may restart the cadence, or leave it as it was.
    return grid.set(period, []);
  }
  if (grid.isSet && period - grid.anchor === walk.schedule.interval) walk.owedUpdates = 0;
  if (!grid.isSet || grid.allows(period)) return grid.set(period, grid.regular);
  if (!walk.isCadenceJudged(index)) return joinSilence(walk, index);

  const skippedDue =
    grid.dueIfSkipped(period) ?? (period > grid.latest + walk.schedule.interval ? grid.due : undefined);
  if (skippedDue !== undefined) {
    reportMissing(walk, index, skippedDue, period);
    return grid.set(period, grid.regular);
  }
  reportMistimed(walk, period);
  grid.set(period, grid.regular, grid.due);
}

/** An update straight after another, while a handover may explain it. */
function isHandoverUpdate(walk: Walk, index: number): boolean {
  if (walk.owedUpdates === 0 || walk.previousKind !== FrameKind.SidUpdate) return false;
  return walk.track.periods[index] - walk.previousPeriod <= (walk.rate === 'half' ? 2 : 1);
}

function reportMistimed(walk: Walk, period: number): void {
  const { grid, track } = walk;
  const distance = period - grid.anchor;
  const corrections: Correction[] = [
    { period: grid.due, kind: FrameKind.SidUpdate },
    { period, kind: FrameKind.Idle },
  ];
  const variant = period < grid.due ? 'early' : 'late';
  if (!grid.isFirst) {
    const message = `SID_UPDATE came ${periodsText(distance)} after the last; ${walk.schedule.interval} are required${hintFor(walk, distance)}`;
    return walk.report({ rule: 'sid-update-period', period, variant, corrections, distance, message });
  }
  const fitsHalfRate = walk.isGsm && walk.rate === null && (distance === 2 || distance === 4);
  const excuse = fitsHalfRate ? ' on full rate. Half rate allows this, and the rate is unknown' : '';
  const required =
    walk.rate === 'half' ? firstUpdateDistances(walk).toSorted().join(' or ') : walk.schedule.firstUpdate;
  walk.report({
    rule: 'sid-update-first-timing',
    period,
    variant,
    corrections,
    severity: fitsHalfRate ? 'info' : undefined,
    message: `SID_UPDATE came ${periodsText(distance)} after SID_FIRST; ${required} are required${excuse}`,
    knownCause:
      fitsHalfRate && distance === 2 && track.direction !== 'downlink' ? KNOWN_CAUSES.sidFirstFromP2 : undefined,
  });
}

function hintFor({ isGsm }: Walk, distance: number): string {
  if (!isGsm) return '';
  if (distance === 2) return '. The sender may be counting 8 TDMA frames';
  return distance === 24 ? '. The sender may be using the schedule of FR, HR and EFR' : '';
}

/** Updates due from `due` up to, but not including, `until` did not come. */
function reportMissing(walk: Walk, index: number, due: number, until: number): void {
  const { track, grid } = walk;
  const count = Math.ceil((until - due) / walk.schedule.interval);
  const distance = track.periods[index] - grid.anchor;
  const after = isSidFirst(walk.previousKind) ? 'SID_FIRST' : 'the last';
  const what = count === 1 ? 'A SID_UPDATE' : `${plural(count, 'SID_UPDATE')} in a row`;
  walk.report({
    rule: 'sid-update-missing',
    period: due,
    lastPeriod: due + (count - 1) * walk.schedule.interval,
    count,
    message:
      `${what} did not come: one was due ${plural(due - grid.anchor, 'period')} after ${after}, ` +
      `but the next frame came after ${periodsText(distance)}${hintFor(walk, distance)}`,
    corrections: shouldHold(FrameKind.SidUpdate, due, count, walk.schedule.interval),
  });
}

/** `unseen` periods just before the entry may hold a frame that this tap does not show. */
function checkOverdue(walk: Walk, index: number, unseen: number): void {
  const until = walk.track.periods[index] - unseen;
  if (walk.grid.isSet && walk.grid.latest < until && walk.isCadenceJudged(index)) {
    reportMissing(walk, index, walk.grid.due, until);
  }
}

export function repeatSidFirst(walk: Walk, index: number): void {
  const { track, grid } = walk;
  const period = track.periods[index];
  const gap = walk.gapBefore(index);
  const isHalfRatePair = !walk.isAir && walk.mayBeHalfRate && gap === 0 && isSidFirst(walk.previousKind);
  if (isHalfRatePair) return;

  if (!walk.isAir && lacksEveryUpdate(walk) && (!grid.isSet || grid.allows(period))) {
    const message = 'Every SID has its STI bit clear, so each SID_UPDATE reads as a SID_FIRST; updates need STI = 1';
    const blame = track.direction === 'uplink' ? 'bts' : undefined;
    walk.report({
      rule: 'sid-first-repeated',
      period,
      variant: 'sti',
      blame,
      message,
      corrections: [{ period, kind: FrameKind.SidUpdate }],
    });
    return grid.set(period, grid.regular);
  }

  const mayFollowFacch = walk.mayHideFacch && gap >= (walk.rate === 'half' ? 2 : 1);
  if (!walk.hidesFacchBefore(index)) {
    const since = `${periodsText(gap + 1)} after ${KIND_LABELS[walk.previousKind]}`;
    walk.report({
      rule: 'sid-first-repeated',
      period,
      severity: mayFollowFacch ? 'info' : undefined,
      message: `SID_FIRST came ${since} with no speech between${mayFollowFacch ? '; a FACCH may have preceded it' : ''}`,
      corrections: [{ period, kind: grid.isSet && grid.allows(period) ? FrameKind.SidUpdate : FrameKind.Idle }],
    });
  }
  grid.set(period, []);
}

/** SIDs keep the cadence of updates, but the whole track has no SID_UPDATE. */
function lacksEveryUpdate(walk: Walk): boolean {
  if (walk.lacksEveryUpdate !== null) return walk.lacksEveryUpdate;
  const { kinds, periods, length } = walk.track;
  let onCadence = 0;
  let lastSid = -Infinity;
  for (let index = 0; index < length; index++) {
    if (kinds[index] !== FrameKind.SidFirst) continue;
    if (periods[index] - lastSid === walk.schedule.interval) onCadence++;
    lastSid = periods[index];
  }
  walk.lacksEveryUpdate = onCadence > 0 && !walk.track.census.has(FrameKind.SidUpdate);
  return walk.lacksEveryUpdate;
}

export function resumeTalk(walk: Walk, index: number): void {
  checkOverdue(walk, index, walk.mayHideFacch ? UNSEEN_BEFORE_SPEECH[walk.rate ?? 'half'] : 0);
  if (!walk.seesOnset) return;

  const { track } = walk;
  const period = track.periods[index];
  const actual = track.leadInOf(index);
  const expected = leadInDue(walk, index);
  if (actual === expected || (actual === LeadIn.None && walk.isAir)) return;

  const frame = track.kinds[index] === FrameKind.Speech ? 'Speech' : `A ${KIND_LABELS[track.kinds[index]]}`;
  const instead = LEAD_IN_LABELS[actual] ? `with ${LEAD_IN_LABELS[actual]} instead of` : 'without';
  const hit = { period, corrections: [{ period, leadIn: expected }] };
  if (expected === LeadIn.Onset) {
    const message = `${frame} resumed after a silence ${instead} the ONSET that must come beside its first half`;
    return walk.report({ ...hit, rule: 'onset-missing', message });
  }
  const cut = KIND_LABELS[walk.previousKind];
  const message = `${frame} cut a ${cut} short ${instead} the ${LEAD_IN_LABELS[expected]} that must cancel it`;
  walk.report({ ...hit, rule: 'inhibit-missing', message });
}

function leadInDue(walk: Walk, index: number): LeadIn {
  if (walk.rate !== 'half' || walk.gapBefore(index) > 0) return LeadIn.Onset;
  return isSidFirst(walk.previousKind) ? LeadIn.SidFirstInh : LeadIn.SidUpdateInh;
}

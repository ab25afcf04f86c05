// The three taps of one direction side by side: as observed, and as they would be without a finding.
import { isBad, isEmpty, isSid } from '../../correlator/kinds';
import type { Correction } from '../../correlator/model';
import type { Tap } from '../../correlator/track';
import { FrameKind } from '../../dissectors/frame';
import { type Cell, IDLE } from './cells';
import { airFrom, type Link, retimed, rtpFrom } from './infer';
import { LANES } from './types';
import { withGapsInferred } from './logged';

export type Taps = Record<Tap, readonly Cell[]>;

/** The taps that a frame passes after this one. */
export function tapsAfter(tap: Tap, { isUplink }: Link): Tap[] {
  const path = isUplink ? LANES : LANES.toReversed();
  return path.slice(path.indexOf(tap) + 1);
}

/** Fills in the taps that are missing from the nearest one that is there. */
export function completed(seen: Partial<Taps>, link: Link): Taps {
  const { isUplink, schedule } = link;
  const nearest = seen.phy ?? seen.rtp ?? [];
  const air = seen.air ?? airFrom(isUplink || seen.phy ? nearest : retimed(nearest, schedule), link);
  const phy = seen.phy ?? air.map((cell) => ({ ...cell, observed: false, packet: undefined }));
  return { air, phy, rtp: seen.rtp ?? rtpFrom(seen.phy ?? air, isUplink) };
}

/** Fills in the periods that a log does not show from the other taps, if there are any. */
export function withLogCompleted({ phy, ...others }: Partial<Taps>, link: Link): Partial<Taps> {
  return {
    ...others,
    phy: phy && (others.air ?? others.rtp) ? withGapsInferred(phy, completed(others, link).phy) : phy,
  };
}

/** Applies corrections, whose periods are positions among the cells, to one tap and to those that mirror it. */
export function corrected(seen: Partial<Taps>, tap: Tap, corrections: readonly Correction[], link: Link): Taps {
  const cells = [...(seen[tap] ?? [])];
  const inRange = corrections.filter(({ period }) => period > 0 && period < cells.length);
  for (const { period, ...change } of inRange) {
    const kept = change.kind === undefined ? { ...cells[period], packet: undefined, burstPackets: undefined } : IDLE;
    const mode = cells[period].kind === FrameKind.Speech ? cells[period].mode : cells[period - 1].mode;
    cells[period] = { ...kept, mode, ...change, observed: false, leadInPacket: undefined, steps: undefined };
  }
  if (tap === 'air' && !link.schedule.hasOnset) mendFrameEnds(cells, inRange);
  else if (tap === 'air' && link.isHalfRate) mendSecondPeriods(cells, inRange);

  const result = { ...seen, [tap]: cells };
  const mirrored = completed({ [tap]: cells }, link);
  // A downlink BTS sends SIDs on its own clock, so only speech carries through it.
  const carried = inRange.filter(({ kind }) => link.isUplink || kind === FrameKind.Speech);
  const touched = new Set(carried.map(({ period }) => period));
  for (const later of tapsAfter(tap, link)) {
    result[later] = seen[later]?.map((cell, position) => (touched.has(position) ? mirrored[later][position] : cell));
  }
  return completed(result, link);
}

/** A plain SID that comes or goes takes along the period in which it ends. */
function mendFrameEnds(cells: Cell[], corrections: readonly Correction[]): void {
  for (const { period } of corrections) {
    for (const end of [period, period + 1].filter((each) => each < cells.length && isEmpty(cells[each].kind))) {
      const kind = isEmpty(cells[end - 1].kind) ? FrameKind.Idle : FrameKind.Unused;
      if (kind !== cells[end].kind) cells[end] = { ...IDLE, kind };
    }
  }
}

/** A half-rate SID_UPDATE that moves takes its second period along. */
function mendSecondPeriods(cells: Cell[], corrections: readonly Correction[]): void {
  for (const { period, kind } of corrections) {
    const next = cells.at(period + 1);
    if (kind === undefined || next === undefined) continue;
    if (kind === FrameKind.SidUpdate && isEmpty(next.kind)) {
      cells[period + 1] = { ...IDLE, kind: FrameKind.Continuation };
    }
    if (kind !== FrameKind.SidUpdate && next.kind === FrameKind.Continuation) cells[period + 1] = IDLE;
  }
}

/** For faults that lose or damage frames: in a talk-spurt, the periods from `first` to `last` should be speech. */
export function restoredSpeech(cells: readonly Cell[], first: number, last: number): Correction[] {
  const isDamaged = (cell: Cell): boolean => cell.lost === true || isBad(cell.kind);
  const before = cells.slice(0, first).findLast((cell) => !isDamaged(cell));
  const after = cells.slice(last + 1).find((cell) => !isDamaged(cell));
  if (before?.kind !== FrameKind.Speech || !after || !(after.kind === FrameKind.Speech || isSid(after.kind))) return [];
  const positions = Array.from({ length: Math.min(last + 1, cells.length) - first }, (_, step) => first + step);
  const damaged = positions.filter((period) => isDamaged(cells[period]));
  return damaged.map((period) => ({ period, kind: FrameKind.Speech }));
}

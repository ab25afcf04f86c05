// What a conformant BTS and mobile would show at a tap that the capture lacks.
import { isEmpty, isSid, isSidFirst } from '../../correlator/kinds';
import type { DtxSchedule } from '../../dissectors/codec';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { type Cell, IDLE, UNKNOWN } from './cells';

export interface Link {
  readonly isHalfRate: boolean;
  readonly isUplink: boolean;
  readonly schedule: DtxSchedule;
}

function inferred(kind: FrameKind, source: Cell): Cell {
  return { ...IDLE, kind, mode: source.mode };
}

/** A downlink BTS opens a pause with a SID and sends updates on its own clock, whenever SIDs arrive. */
export function retimed(cells: readonly Cell[], schedule: DtxSchedule): Cell[] {
  let due: number | null = null;
  let isTalking = false;
  return cells.map((cell, position) => {
    if (cell.kind === FrameKind.Speech) {
      isTalking = true;
      due = null;
    }
    if (due === null && isSid(cell.kind)) {
      const opensPause = isTalking || isSidFirst(cell.kind);
      due = position + (opensPause ? schedule.firstUpdate : schedule.interval);
      return inferred(opensPause ? schedule.firstSid : schedule.update, cell);
    }
    if (due === null) return cell;
    if (position < due) return cell.kind === FrameKind.Unknown ? cell : IDLE;
    due += schedule.interval;
    return cell.kind === FrameKind.Unknown ? cell : inferred(schedule.update, cell);
  });
}

/** Adds what only the air has: ONSET, the inhibits, and the second period of a half-rate SID. */
export function airFrom(cells: readonly Cell[], { isHalfRate, isUplink, schedule }: Link): Cell[] {
  if (!schedule.hasOnset) return plainAirFrom(cells);
  const air: Cell[] = [];
  let lastFrame = -1;
  cells.forEach((cell, position) => {
    const previous = air[position - 1] ?? UNKNOWN;
    if (isEmpty(cell.kind)) {
      air.push(isHalfRate ? secondPeriodOf(previous) : IDLE);
      return;
    }
    const kind = isHalfRate && cell.kind === FrameKind.SidFirst ? FrameKind.SidFirstP1 : cell.kind;
    let leadIn = LeadIn.None;
    if (kind === FrameKind.Speech && lastFrame >= 0) {
      const hidden = isHalfRate && isUplink ? inhibitedSid(schedule, air[lastFrame], position - lastFrame) : null;
      const before = hidden ?? previous;
      if (isHalfRate && isSid(before.kind)) {
        air[position - 1] = { ...before, inhibited: true };
        leadIn = isSidFirst(before.kind) ? LeadIn.SidFirstInh : LeadIn.SidUpdateInh;
      } else if (isSid(air[lastFrame].kind) || air[lastFrame].kind === FrameKind.SidFirstP2) {
        leadIn = LeadIn.Onset;
      }
    }
    air.push({
      ...inferred(kind, cell),
      leadIn: cell.leadInPacket || cell.leadIn === LeadIn.Absent ? cell.leadIn : leadIn,
    });
    lastFrame = position;
  });
  return air;
}

/** Each frame ends in the next period. An invalid SID beside a good frame is only the half that shares its bursts. */
function plainAirFrom(cells: readonly Cell[]): Cell[] {
  const isGood = (position: number): boolean => [FrameKind.Speech, FrameKind.Sid].includes(cells[position]?.kind);
  const isHalf = (position: number): boolean =>
    cells[position].kind === FrameKind.SidInvalid &&
    (cells[position - 1]?.kind === FrameKind.Sid || isGood(position + 1));
  return cells.map((cell, position) => {
    if (!isEmpty(cell.kind) && !isHalf(position)) return inferred(cell.kind, cell);
    return isGood(position - 1) ? { ...IDLE, kind: FrameKind.Unused } : IDLE;
  });
}

function secondPeriodOf(previous: Cell): Cell {
  if (previous.kind === FrameKind.SidFirstP1) return inferred(FrameKind.SidFirstP2, previous);
  return previous.kind === FrameKind.SidUpdate ? inferred(FrameKind.Continuation, previous) : IDLE;
}

/** An inhibited SID reaches no uplink RTP: it shows as a gap where it was due, with speech straight after. */
function inhibitedSid(schedule: DtxSchedule, lastFrame: Cell, distance: number): Cell | null {
  if (lastFrame.kind === FrameKind.Speech) return distance === 2 ? inferred(FrameKind.SidFirstP1, lastFrame) : null;
  const dueAfter = isSidFirst(lastFrame.kind) ? schedule.firstUpdate : schedule.interval;
  return isSid(lastFrame.kind) && distance === dueAfter + 1 ? inferred(FrameKind.SidUpdate, lastFrame) : null;
}

/** Speech and SIDs become packets. The first speech frame after a SID, ONSET or an inhibit has the marker. */
export function rtpFrom(cells: readonly Cell[], isUplink: boolean): Cell[] {
  let isSilent = false;
  return cells.map((cell) => {
    if (cell.kind === FrameKind.Speech) {
      const marker = isSilent || (cell.leadIn !== LeadIn.None && cell.leadIn !== LeadIn.Absent);
      isSilent = false;
      return { ...inferred(FrameKind.Speech, cell), marker };
    }
    isSilent ||= isSid(cell.kind) || cell.kind === FrameKind.Filler;
    if (!isSid(cell.kind) || (cell.inhibited && isUplink)) return IDLE;
    return inferred(isSidFirst(cell.kind) ? FrameKind.SidFirst : cell.kind, cell);
  });
}

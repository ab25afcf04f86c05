import { EntryFlag } from '../../correlator/track';
import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn, type Rate } from '../../dissectors/frame';
import type { Cells } from '../../engine/timeline/cells';

/** What the even or the odd bits of a period's bursts carry. */
export interface Half {
  /** Null for an ONSET or an inhibit. */
  readonly kind: FrameKind | null;
  readonly label: string;
  /** The cell in which its frame starts. */
  readonly cell: number;
}

type Frames = Pick<Cells, 'kinds' | 'flags'>;

/** These end in the odd bits of the next period (TS 45.003 §3.9 and §3.10). A full-rate SID_FIRST has no such half. */
const INTERLEAVED = new Set([
  FrameKind.Speech,
  FrameKind.SpeechBad,
  FrameKind.Facch,
  FrameKind.Filler,
  FrameKind.Ratscch,
  FrameKind.SidFirstP1,
  FrameKind.Sid,
  FrameKind.SidInvalid,
]);
const EMPTY = new Set([FrameKind.Idle, FrameKind.Unknown, FrameKind.NoData]);

function halfOf({ kinds }: Frames, cell: number): Half {
  const start = kinds[cell] === FrameKind.Continuation && cell > 0 ? cell - 1 : cell;
  return { kind: kinds[start], label: KIND_LABELS[kinds[start]], cell: start };
}

export function evenHalf(cells: Frames, cell: number): Half | null {
  return EMPTY.has(cells.kinds[cell]) ? null : halfOf(cells, cell);
}

export function oddHalf(cells: Frames, cell: number, rate: Rate | null): Half | null {
  const leadIn: LeadIn = cells.flags[cell] & EntryFlag.LeadInMask;
  const label = LEAD_IN_LABELS[leadIn];
  if (label) return { kind: null, label, cell };

  const own = halfOf(cells, cell);
  const fillsBursts = own.kind === FrameKind.SidUpdate || own.kind === FrameKind.SidBad;
  if (fillsBursts || (rate === 'half' && own.cell < cell)) return own;
  if (leadIn === LeadIn.Absent || cell === 0 || cells.kinds[cell] === FrameKind.Unknown) return null;
  const previous = halfOf(cells, cell - 1);
  return previous.kind !== null && INTERLEAVED.has(previous.kind) ? previous : null;
}

import { FrameKind, KIND_NAMES, LEAD_IN_NAMES, type LeadIn, NO_MODE } from '../dissectors/frame';

/** Periods in which no frame starts, or none is known to. */
const FRAMELESS_KINDS = [FrameKind.Idle, FrameKind.Unknown, FrameKind.Continuation, FrameKind.Unused];

/** How many entries of each kind a track has. It spares most checks a pass over a track that has nothing for them. */
export class Census {
  private readonly entries = Array<number>(KIND_NAMES.length).fill(0);
  private readonly inhibited = Array<number>(KIND_NAMES.length).fill(0);
  private readonly leadIns = Array<number>(LEAD_IN_NAMES.length).fill(0);
  /** A bit for each mode. */
  private modes = 0;

  /** Takes a run of like entries. Only the first can have a lead-in. */
  add(kind: FrameKind, mode: number, leadIn: LeadIn, isInhibited: boolean, count: number): void {
    this.entries[kind] += count;
    this.leadIns[leadIn]++;
    if (isInhibited) this.inhibited[kind] += count;
    if (kind === FrameKind.Speech && mode !== NO_MODE) this.modes |= 1 << mode;
  }

  has(kind: FrameKind): boolean {
    return this.entries[kind] > 0;
  }

  hasAny(isWanted: (kind: FrameKind) => boolean): boolean {
    return this.entries.some((count, kind) => count > 0 && isWanted(kind));
  }

  countOf(kinds: readonly FrameKind[]): number {
    return kinds.reduce((sum, kind) => sum + this.entries[kind], 0);
  }

  hasLeadIn(isWanted: (leadIn: LeadIn) => boolean): boolean {
    return this.leadIns.some((count, leadIn) => count > 0 && isWanted(leadIn));
  }

  hasSpeechIn(mode: number): boolean {
    return (this.modes & (1 << mode)) !== 0;
  }

  /** Frames by the name of their kind. An inhibited SID is no frame; ONSET and the inhibits are. */
  frames(): Record<string, number> {
    const frames: Record<string, number> = {};
    KIND_NAMES.forEach((name, kind) => {
      const count = this.entries[kind] - this.inhibited[kind];
      if (count > 0 && !FRAMELESS_KINDS.includes(kind)) frames[name] = count;
    });
    LEAD_IN_NAMES.forEach((name, leadIn) => {
      if (name !== null && this.leadIns[leadIn] > 0) frames[name] = this.leadIns[leadIn];
    });
    return frames;
  }
}

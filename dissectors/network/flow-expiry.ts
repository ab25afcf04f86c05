/** Far longer than a call rings or is on hold, and than the time between the keep-alives of a link. */
export const SILENT_SECONDS = 15 * 60;
/** A round visits every flow, which is not worth it for fewer. A clock that jumps thus forgets nothing by itself. */
export const NEW_FLOWS_PER_ROUND = 1024;

/** Tells when to look for silent flows: only new flows take memory, so they set the pace. */
export class FlowExpiry {
  private newFlows = 0;
  private lastRoundTime = 0;

  /** Call it for each packet that has no flow yet. */
  isDue(time: number): boolean {
    // A clock may also be set back.
    if (++this.newFlows < NEW_FLOWS_PER_ROUND || Math.abs(time - this.lastRoundTime) <= SILENT_SECONDS) return false;
    this.newFlows = 0;
    this.lastRoundTime = time;
    return true;
  }
}

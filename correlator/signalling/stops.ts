/** In seconds since the first packet. Either end may be infinite. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The times in which signalling lets no speech be expected: ringing, hold, clearing. */
export class Stops {
  readonly spans: { from: number; to: number }[] = [];

  set(time: number, isStopped: boolean): void {
    const last = this.spans.at(-1);
    if (last?.to !== Infinity) {
      if (isStopped) this.spans.push({ from: time, to: Infinity });
    } else if (!isStopped) {
      last.to = time;
    }
  }
}

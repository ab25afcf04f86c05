/** Seconds of speech that a listener did not get as they were spoken. */
export interface Cost {
  /** Heard as silence. Where a direction is dead, the whole time counts: nobody knows when the other party spoke. */
  readonly lost: number;
  /** Missing from the start of a talk-spurt. */
  readonly clipped: number;
  /** Made up by the decoder from the frames before. */
  readonly concealed: number;
}

export const NO_COST: Cost = { lost: 0, clipped: 0, concealed: 0 };

export function secondsOf({ lost, clipped, concealed }: Cost): number {
  return lost + clipped + concealed;
}

/** To the millisecond, which spares JSON the noise of binary fractions. */
export function sumOf(costs: readonly Cost[]): Cost {
  const total = { lost: 0, clipped: 0, concealed: 0 };
  for (const { lost, clipped, concealed } of costs) {
    total.lost += lost;
    total.clipped += clipped;
    total.concealed += concealed;
  }
  const rounded = (seconds: number): number => Math.round(seconds * 1000) / 1000;
  return { lost: rounded(total.lost), clipped: rounded(total.clipped), concealed: rounded(total.concealed) };
}

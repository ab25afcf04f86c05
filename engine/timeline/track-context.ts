import { lowerBound } from '../../correlator/column';
import type { Analysis, Channel, Correction } from '../../correlator/model';

export interface Expectation extends Correction {
  readonly finding: number;
}

/** What the analysis says about one track. */
export class TrackContext {
  private static readonly built = new WeakMap<Analysis, TrackContext[]>();
  private readonly findings: number[] = [];
  private sorted: { expectations: Expectation[]; periods: Int32Array } | null = null;

  private constructor(
    private readonly analysis: Analysis,
    readonly channel: Channel,
  ) {}

  static of(analysis: Analysis, track: number): TrackContext {
    let contexts = TrackContext.built.get(analysis);
    if (!contexts) {
      contexts = [];
      for (const channel of analysis.channels) {
        for (const { id } of channel.tracks) contexts[id] = new TrackContext(analysis, channel);
      }
      for (const finding of analysis.findings) contexts[finding.track.id].findings.push(finding.id);
      TrackContext.built.set(analysis, contexts);
    }
    return contexts[track];
  }

  /** What the findings say should have been in the periods from `first` up to, but not including, `end`. */
  expectedIn(first: number, end: number): Expectation[] {
    const { expectations, periods } = (this.sorted ??= this.sortCorrections());
    return expectations.slice(lowerBound(periods, periods.length, first), lowerBound(periods, periods.length, end));
  }

  private sortCorrections(): { expectations: Expectation[]; periods: Int32Array } {
    const expectations = this.findings
      .flatMap((finding) =>
        this.analysis.findings[finding].occurrences.flatMap(({ corrections }) =>
          corrections.map((correction) => ({ ...correction, finding })),
        ),
      )
      .sort((one, other) => one.period - other.period);
    return { expectations, periods: Int32Array.from(expectations, ({ period }) => period) };
  }
}

// How much speech each TRX damaged, over time.
import { ScopeKeys } from '../../correlator/causes/scopes';
import { secondsOf } from '../../correlator/cost';
import { groupBy } from '../../correlator/grouping';
import type { Analysis, Channel, Finding } from '../../correlator/model';
import { spanOfTracks, type TimeSpan } from '../time-span';
import type { Grid } from '../timeline/summary';

/** What a column holds, from best to worst. `Fault` is a warning or an error that cost no speech. */
export const Damage = { NoCall: 0, Clean: 1, Fault: 2, Slight: 3, Clear: 4, Severe: 5 } as const;
export type Damage = (typeof Damage)[keyof typeof Damage];

/** Shares of the calls' time. A decoder hides a frame in fifty; with one in ten, words go missing. */
export const CLEAR_SHARE = 0.02;
export const SEVERE_SHARE = 0.1;

export interface StripsRequest {
  readonly grid: Grid;
  /** The numbers of the calls to show; null for all. */
  readonly calls: readonly number[] | null;
  /** The position of the cause whose findings count; null for all findings. */
  readonly cause: number | null;
}

export interface Strip {
  /** As causes name it, such as `192.0.2.11 TRX 1`. */
  readonly name: string;
  /** A `Damage` for each column. */
  readonly damage: Uint8Array;
  /** For each column, the number of the call that suffered most in it; 0 without a call. */
  readonly worstCalls: Uint32Array;
  /** Of speech lost, clipped or concealed. */
  readonly seconds: number;
}

/** One for each TRX of the capture, also if it has none of the calls, so that the rows keep their places. */
export function stripsOf(analysis: Analysis, { grid, calls, cause }: StripsRequest): Strip[] {
  const wanted = calls && new Set(calls);
  const counted =
    cause === null ? analysis.findings : analysis.causes[cause].findings.map((id) => analysis.findings[id]);
  const findingsOf = groupBy(counted, ({ channel }) => channel);
  return [...channelsByTrx(analysis.channels)]
    .sort(([one], [other]) => one.localeCompare(other, 'en', { numeric: true }))
    .map(([name, channels]) => {
      const tally = new StripTally(grid);
      for (const channel of channels) {
        if (!wanted || wanted.has(channel.call)) tally.add(channel, findingsOf.get(channel) ?? []);
      }
      return { name, ...tally.result() };
    });
}

function channelsByTrx(channels: readonly Channel[]): Map<string, Channel[]> {
  const placeOf = (channel: Channel): Omit<Channel, 'tracks'> & { tracks: [] } => ({ ...channel, tracks: [] });
  const keys = new ScopeKeys(channels.map(placeOf));
  return groupBy(channels, (channel) => keys.trxOf(placeOf(channel)) ?? channel.bts ?? 'TRX not known');
}

function lengthOf(spans: readonly TimeSpan[]): number {
  return spans.reduce((sum, { from, to }) => sum + to - from, 0);
}

/** When its occurrences did their damage. One that marks only the start, as of a dead direction, lasts what it cost. */
function spansOf({ occurrences, track, cost }: Finding): TimeSpan[] {
  const marked = occurrences.map(({ time, lastPeriod }) => ({ from: time, to: track.clock.timeOf(lastPeriod + 1) }));
  const stretch = Math.max(1, secondsOf(cost) / lengthOf(marked));
  return marked.map(({ from, to }) => ({ from, to: from + (to - from) * stretch }));
}

class StripTally {
  private readonly callSeconds: Float64Array;
  private readonly damagedSeconds: Float64Array;
  private readonly hasFault: Uint8Array;
  private readonly worstCalls: Uint32Array;
  private readonly worstSeconds: Float64Array;
  private seconds = 0;

  constructor(private readonly grid: Grid) {
    this.callSeconds = new Float64Array(grid.columns);
    this.damagedSeconds = new Float64Array(grid.columns);
    this.hasFault = new Uint8Array(grid.columns);
    this.worstCalls = new Uint32Array(grid.columns);
    this.worstSeconds = new Float64Array(grid.columns);
  }

  add({ call, tracks }: Channel, findings: readonly Finding[]): void {
    this.visitColumns(spanOfTracks(tracks), (column, seconds) => {
      this.callSeconds[column] += seconds;
      this.worstCalls[column] ||= call;
    });
    for (const [column, seconds] of this.damageByColumn(findings)) {
      this.damagedSeconds[column] += seconds;
      if (seconds < this.worstSeconds[column]) continue;
      this.worstSeconds[column] = seconds;
      this.worstCalls[column] = call;
    }
  }

  result(): Omit<Strip, 'name'> {
    const damage = Uint8Array.from(this.callSeconds, (_, column) => this.damageIn(column));
    return { damage, worstCalls: this.worstCalls, seconds: this.seconds };
  }

  /** A finding's cost is spread evenly over the time of its occurrences. */
  private damageByColumn(findings: readonly Finding[]): Map<number, number> {
    const damaged = new Map<number, number>();
    for (const finding of findings) {
      const { cost, severity } = finding;
      if (severity === 'info' && secondsOf(cost) === 0) continue;
      this.seconds += secondsOf(cost);
      const spans = spansOf(finding);
      const length = lengthOf(spans);
      for (const span of spans) {
        this.visitColumns(span, (column, seconds) => {
          damaged.set(column, (damaged.get(column) ?? 0) + (secondsOf(cost) * seconds) / length);
          this.hasFault[column] = 1;
        });
      }
    }
    return damaged;
  }

  private damageIn(column: number): Damage {
    const damaged = this.damagedSeconds[column];
    if (damaged === 0) {
      if (this.hasFault[column]) return Damage.Fault;
      return this.callSeconds[column] > 0 ? Damage.Clean : Damage.NoCall;
    }
    const share = damaged / this.callSeconds[column];
    if (share >= SEVERE_SHARE) return Damage.Severe;
    return share >= CLEAR_SHARE ? Damage.Clear : Damage.Slight;
  }

  /** Visits the columns that a span touches, with the seconds that it has in each. */
  private visitColumns({ from, to }: TimeSpan, visit: (column: number, seconds: number) => void): void {
    const { from: origin, step, columns } = this.grid;
    const end = Math.min(columns, Math.ceil((to - origin) / step));
    for (let column = Math.max(0, Math.floor((from - origin) / step)); column < end; column++) {
      const start = origin + column * step;
      const seconds = Math.min(to, start + step) - Math.max(from, start);
      if (seconds > 0) visit(column, seconds);
    }
  }
}

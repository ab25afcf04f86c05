import type { Tap } from '../../correlator/track';
import type { Colour } from '../drawing/palette';

export const PARTIES = ['MS', 'BTS-PHY', 'BTS', 'MGW'] as const;

/** The gaps between neighbouring parties, named after the tap that observes each. */
export const LANES: readonly Tap[] = ['air', 'phy', 'rtp'];

/** The bursts of one period. Each has an even half, where a frame starts, and an odd half, where one ends. */
export interface Bursts {
  /** Null where there is no record of the burst. */
  readonly packets: readonly (number | null)[];
  readonly even: Colour | null;
  readonly odd: Colour | null;
}

export interface Stamp {
  readonly value: number;
  /** From the packet before; null at the start of a stream. */
  readonly step: number | null;
}

export interface Arrow {
  readonly lane: Tap;
  readonly towards: 'MS' | 'MGW';
  readonly label: string;
  /** The odd half of the bursts, the payload type of a primitive, or the codec mode. */
  readonly detail: string;
  /** A SID's distance from the one before. It plays no part in comparing rows. */
  readonly remark?: string;
  /** The RTP timestamp, where the finding is about it. Rows are compared by its step. */
  readonly stamp?: Stamp;
  readonly colour: Colour;
  /** Seen in the capture, as opposed to concluded from another tap or expected by the rules. */
  readonly observed: boolean;
  /** Nothing arrived: suppressed bursts, a lost packet, a period that was not captured. */
  readonly absent?: boolean;
  readonly packet: number | null;
  readonly bursts?: Bursts;
}

/** One period. */
export interface Step {
  readonly type: 'step';
  readonly period: number;
  readonly time: number;
  /** Of the period's first burst; null without a radio tap. */
  readonly frameNumber: number | null;
  /** The scenario that starts here. */
  readonly scenario: { readonly id: string; readonly label: string } | null;
  readonly observed: readonly Arrow[];
  readonly expected: readonly Arrow[] | null;
  /** Where observed and expected differ; without an expected chart, where the finding lies. */
  readonly marked: readonly Tap[];
}

/** Periods that repeat the `cycle` periods before them. */
export interface Repeat {
  readonly period: number;
  readonly lastPeriod: number;
  readonly cycle: number;
}

export interface Fold extends Repeat {
  readonly type: 'fold';
  readonly text: string;
  readonly isMarked: boolean;
}

export type Row = Step | Fold;

/** The message sequence chart of one channel and direction. */
export interface Ladder {
  readonly title: string;
  readonly hasExpected: boolean;
  readonly rows: readonly Row[];
  /** Whole sentences: the finding's message, what was assumed, what was left out. */
  readonly notes: readonly string[];
}

/** One occurrence of a finding, or the direction of a track between two times. */
export type LadderSubject =
  | { readonly finding: number; readonly occurrence: number }
  | { readonly track: number; readonly from: number; readonly to: number };

export interface LadderRequest {
  readonly subject: LadderSubject;
  readonly unfolded?: readonly Repeat[];
  readonly mostRows: number;
}

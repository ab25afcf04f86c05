// What the classifiers of all codecs have in common.
import type { CodecName } from '../../codec';
import { FrameKind, LeadIn, NO_MODE } from '../../frame';
import { FILL_FRAME_HEADER } from '../coding/fixed-patterns';
import type { AirPeriod } from '../types';
import type { BlockDecoder } from './block-decoder';
import type { BurstErrors } from './burst-errors';
import type { Channel } from './channel';
import type { PeriodWindow } from './period-record';

/** How hard to look for a frame. */
export const enum Effort {
  /** Only frames without errors. */
  ErrorFree,
  /** Correct errors in what the stealing flags and the in-band signalling announce. */
  Expected,
  /** Correct errors in every mode, and in a FACCH whatever the flags say. */
  Thorough,
}

/** Gives each period of one channel its verdict under one codec. */
export interface Classifier {
  readonly codec: CodecName;
  readonly errors: BurstErrors;
  /**
   * Fills in the report's verdict, and says whether the period was understood. If not, its kind is `SpeechBad`, and
   * it may be classified again with other soft bits.
   */
  classify(window: PeriodWindow, effort: Effort): boolean;
  /** Accepts the last verdict, and moves on to the next period. */
  advance(period: number): void;
}

export function clearVerdict(report: AirPeriod): void {
  report.kind = FrameKind.SpeechBad;
  report.leadIn = LeadIn.None;
  report.mode = NO_MODE;
  report.inhibited = report.indexBeyondSet = false;
  report.bitErrors = 0;
}

/** The first two periods of the window have been loaded into `blocks`. */
export function readFacch(
  blocks: BlockDecoder,
  channel: Channel,
  window: PeriodWindow,
  correct: boolean,
  report: AirPeriod,
): boolean {
  if (channel.rate === 'half') blocks.load(2, window.third);
  if (!blocks.facch(channel.shift, correct)) return false;
  const { bits } = report;
  blocks.copyFacch(bits);
  let isFill = true;
  for (let index = 0; index < FILL_FRAME_HEADER.length; index++) isFill &&= bits[index] === FILL_FRAME_HEADER[index];
  report.kind = isFill ? FrameKind.Filler : FrameKind.Facch;
  return true;
}

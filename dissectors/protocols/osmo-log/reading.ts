import type { LogReport } from '../../events';

export interface LoggedLchan {
  readonly trx: number;
  readonly timeslot: number;
  readonly subchannel: number;
}

/** What one line says by itself. */
export interface Reading
  extends
    Pick<LogReport, 'dialect' | 'statement'>,
    Partial<Pick<LogReport, 'rate' | 'uplink' | 'frameNumber' | 'periodsLate' | 'bitErrorRate'>> {
  /** Where a line names none, it is about that of the line before. */
  readonly lchan?: LoggedLchan;
  /** A DSP's number for a channel. */
  readonly handle?: string;
}

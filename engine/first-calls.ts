// What the window shows of a long capture while it is still being read.
import type { Timestamp } from '../capture/timestamp';
import { isAlarm, RULES } from '../correlator/catalog/rules';
import type { JudgedCall } from '../correlator/model';
import { clockTimeOf } from './formatting';
import { type Grade, gradeOf } from './report/grade';
import type { CallReport } from './report/schema';

/** As many as can be read before a site's causes are there. */
const MOST_LISTED = 8;

export interface EarlyCall extends Pick<CallReport, 'at' | 'start' | 'end'> {
  readonly grade: Grade;
  /** Unlike a label, it does not depend on the calls to come. May hold text from the capture. */
  readonly place: string;
  /** The title of its worst finding. */
  readonly finding: string | null;
}

export interface FirstCalls {
  readonly listed: readonly EarlyCall[];
  readonly count: number;
  /** Those with a warning or an error. */
  readonly faulty: number;
}

export const NO_CALLS: FirstCalls = { listed: [], count: 0, faulty: 0 };

export function withCall(soFar: FirstCalls, call: JudgedCall, epoch: Timestamp): FirstCalls {
  if (call.channels.length === 0) return soFar;
  return {
    listed: soFar.listed.length < MOST_LISTED ? [...soFar.listed, earlyCallOf(call, epoch)] : soFar.listed,
    count: soFar.count + 1,
    faulty: soFar.faulty + Number(call.findings.some(isAlarm)),
  };
}

function earlyCallOf({ channels, findings, startTime, endTime }: JudgedCall, epoch: Timestamp): EarlyCall {
  const worst = findings.at(0);
  return {
    at: clockTimeOf(epoch, startTime),
    start: startTime,
    end: endTime,
    grade: gradeOf({ severity: worst?.severity ?? null, partial: channels.some(({ verdict }) => verdict.partial) }),
    place: (worst?.channel ?? channels[0]).place,
    finding: worst ? RULES[worst.rule].title : null,
  };
}

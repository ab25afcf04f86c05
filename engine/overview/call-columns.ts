// The columns of the table of calls, and its orders.
import { SEVERITIES } from '../../correlator/catalog/rules';
import { secondsOf } from '../../correlator/cost';
import { costOfCall } from '../report/calls/list-calls';
import type { CallReport } from '../report/schema';

interface Column {
  readonly heading: string;
  /** Calls without a value come last, in either direction. */
  valueOf(call: CallReport): number | string | null;
  /** The first click puts the largest on top. */
  readonly startsDescending?: boolean;
}

const TABLE = {
  severity: { heading: 'Worst', valueOf: ({ severity }) => severity && SEVERITIES.indexOf(severity) },
  call: { heading: 'Call', valueOf: ({ call }) => call },
  start: { heading: 'Start', valueOf: ({ start }) => start },
  length: { heading: 'Length', valueOf: ({ start, end }) => end - start, startsDescending: true },
  party: { heading: 'Other party', valueOf: (call) => otherPartyOf(call) },
  imsi: { heading: 'IMSI or TMSI', valueOf: ({ subscribers }) => subscribers[0]?.imsi ?? subscribers[0]?.tmsi ?? null },
  imei: { heading: 'IMEI', valueOf: ({ subscribers }) => subscribers[0]?.imei ?? null },
  channels: { heading: 'Channels', valueOf: ({ channels }) => channels.at(0) ?? null },
  ending: { heading: 'End', valueOf: ({ ending }) => ending },
  cost: { heading: 'Damage', valueOf: (call) => secondsOf(costOfCall(call)), startsDescending: true },
  causes: { heading: 'Causes', valueOf: ({ causes }) => causes.at(0) ?? null },
} as const satisfies Record<string, Column>;

export type ColumnName = keyof typeof TABLE;
export const COLUMNS: Readonly<Record<ColumnName, Column>> = TABLE;
export const COLUMN_NAMES = Object.keys(COLUMNS) as ColumnName[];

export interface CallOrder {
  readonly column: ColumnName;
  readonly isDescending: boolean;
}

export const FIRST_ORDER: CallOrder = { column: 'cost', isDescending: true };

export function otherPartyOf({ subscribers, sipParties }: CallReport): string | null {
  const numbers = subscribers.flatMap(({ number }) => number ?? []).join(', ');
  return numbers || (sipParties && `${sipParties.from} to ${sipParties.to}`);
}

export function orderAfterClick(order: CallOrder, column: ColumnName): CallOrder {
  const isDescending = column === order.column ? !order.isDescending : COLUMNS[column].startsDescending === true;
  return { column, isDescending };
}

/** Calls with equal values keep the order in which they are given. */
export function sortedCalls<Call extends CallReport>(calls: readonly Call[], order: CallOrder): Call[] {
  const sign = order.isDescending ? -1 : 1;
  return calls
    .map((call) => ({ call, value: COLUMNS[order.column].valueOf(call) }))
    .sort(({ value: one }, { value: other }) => {
      if (one === other) return 0;
      if (one === null || other === null) return one === null ? 1 : -1;
      return one < other ? -sign : sign;
    })
    .map(({ call }) => call);
}

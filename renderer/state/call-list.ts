import { batch, computed, signal } from '@preact/signals';
import { findCalls } from '../../engine/report/calls/find-calls';
import type { CallOutline, CauseOutline } from '../../engine/timeline/outline';
import { type CallOrder, FIRST_ORDER, sortedCalls } from '../../engine/overview/call-columns';
import { capture } from './capture';
import { callsOfCause, chooseCause, openCall } from './narrowing';
import { page } from './page';

export const callSearch = signal('');
export const callOrder = signal<CallOrder>(FIRST_ORDER);
/** The key of the call that the table marks. */
export const markedCallKey = signal<string | null>(null);

const orderedCalls = computed(() => sortedCalls(capture.value?.calls ?? [], callOrder.value));

/** What the search finds, whatever the cause. */
export const foundCalls = computed(() => findCalls(orderedCalls.value, callSearch.value));

/** The rows of the table of calls. */
export const listedCalls = computed<readonly CallOutline[]>(() => {
  const ofCause = callsOfCause.value;
  return ofCause ? foundCalls.value.filter(({ call }) => ofCause.has(call)) : foundCalls.value;
});

/** Its row stays marked, for when the user comes back. */
export function openListedCall(call: CallOutline): void {
  markedCallKey.value = call.key;
  openCall(call);
}

export function listCallsOf(cause: CauseOutline): void {
  batch(() => {
    chooseCause(cause);
    callSearch.value = '';
    page.value = 'overview';
  });
}

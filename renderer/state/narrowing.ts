// The part of a capture that the lists and the timeline show: all of it, the calls of a cause, or one call.
import { batch, computed, signal } from '@preact/signals';
import type { CallOutline, CauseOutline, ChannelOutline, FindingOutline } from '../../engine/timeline/outline';
import { callsByNumber, capture, channelsById } from './capture';
import { page } from './page';
import { amendSelection, selectChannel, selectedChannel, selectedFinding, selectFinding } from './selection';
import { padded, type TimeRange } from './time-range';
import { showRange } from './view';
import { notify } from './notices';

const NO_SPEECH_NOTICE =
  'RSL connects this call, but the capture has none of its speech. Either nobody heard it, or its RTP took another way.';

const CALL_MARGIN = 0.02;

/** The key of one of its findings stands for it: as a capture grows, a cause gets other numbers, and a sharper scope. */
export const chosenCauseKey = signal<string | null>(null);
export const chosenCause = computed(() => {
  const { findings = [], causes = [] } = capture.value ?? {};
  const number = findings.find(({ key }) => key === chosenCauseKey.value)?.cause;
  return number ? causes[number - 1] : null;
});

export function chooseCause(cause: CauseOutline | null): void {
  const findings = cause?.findings.flatMap((id) => capture.peek()?.findings[id] ?? []) ?? [];
  chosenCauseKey.value = (findings.find(({ isProvisional }) => !isProvisional) ?? findings.at(0))?.key ?? null;
}

export const callsOfCause = computed(() => chosenCause.value && new Set(chosenCause.value.calls));

export const selectedCall = computed(() => callsByNumber.value.get(selectedChannel.value?.call ?? -1) ?? null);
export const openedCall = computed(() => (page.value === 'call' ? selectedCall.value : null));

/** A packet can lead to a call that the cause does not have. That call is then shown too. */
const strayCall = computed(() => {
  const call = selectedCall.value?.call;
  return call !== undefined && callsOfCause.value?.has(call) === false ? call : null;
});

export function channelsOf({ channels }: CallOutline): ChannelOutline[] {
  return channels.flatMap((id) => channelsById.value.get(id) ?? []);
}

export const shownChannels = computed<readonly ChannelOutline[]>(() => {
  if (openedCall.value) return channelsOf(openedCall.value);
  const channels = capture.value?.channels ?? [];
  const calls = callsOfCause.value;
  return calls ? channels.filter(({ call }) => calls.has(call) || call === strayCall.value) : channels;
});

/** Worst first. */
function findingsOf(call: CallOutline): FindingOutline[] {
  const findings = capture.value?.findings ?? [];
  const ids = channelsOf(call).flatMap((channel) => channel.findings);
  return ids.sort((one, other) => one - other).map((id) => findings[id]);
}

/** Worst first. An opened call shows all of its own, whatever their cause. */
export const shownFindings = computed<readonly FindingOutline[]>(() => {
  if (openedCall.value) return findingsOf(openedCall.value);
  const findings = capture.value?.findings ?? [];
  return chosenCause.value?.findings.map((id) => findings[id]) ?? findings;
});

export function causesOf({ causes }: CallOutline): CauseOutline[] {
  return causes.flatMap((number) => capture.value?.causes[number - 1] ?? []);
}

export function rangeOf(call: CallOutline): TimeRange {
  const from = Math.min(...channelsOf(call).map(({ startTime }) => startTime));
  return padded({ from, to: call.end }, CALL_MARGIN);
}

/** Shows a call across its handovers, and explains a finding of `cause`, or else of its costliest cause. */
export function openCall(call: CallOutline, cause = chosenCause.peek()): void {
  if (call.channels.length === 0) return notify(NO_SPEECH_NOTICE);
  const findings = findingsOf(call);
  const leading = cause && call.causes.includes(cause.number) ? cause.number : call.causes.at(0);
  const finding = findings.find((each) => each.cause === leading);
  batch(() => {
    page.value = 'call';
    if (finding) {
      selectFinding(finding.id, 0, { zoom: false });
    } else {
      selectChannel(call.channels[0]);
      amendSelection({ focus: 'call' });
    }
    showRange(rangeOf(call));
  });
}

/** The timeline of all calls, or of those of the chosen cause. */
export function showTimeline(): void {
  const cause = chosenCause.peek();
  batch(() => {
    page.value = 'timeline';
    if (cause && selectedFinding.peek()?.cause !== cause.number) selectFinding(cause.findings[0]);
  });
}

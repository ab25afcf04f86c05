import { batch, computed, signal } from '@preact/signals';
import type { Blame, Severity } from '../../correlator/catalog/rules';
import type { FindingOutline } from '../../engine/timeline/outline';
import { capture } from './capture';
import { shownFindings } from './narrowing';
import { selectedChannel } from './selection';

export const findingScope = signal<'all' | 'channel'>('all');
/** Null for any. */
export const wantedSeverity = signal<Severity | null>(null);
export const wantedBlame = signal<Blame | null>(null);

export function listAnyFinding(): void {
  batch(() => (wantedSeverity.value = wantedBlame.value = null));
}

/** Its own, and that of its cause, which the other calls may have sharpened. */
export function blamesOf({ blame, cause }: FindingOutline): Blame[] {
  const ofCause = capture.value?.causes[(cause ?? 0) - 1]?.blame ?? blame;
  return ofCause === blame ? [blame] : [blame, ofCause];
}

/** Before severity and party narrow them. */
export const findingsInScope = computed(() => {
  const channel = findingScope.value === 'channel' ? selectedChannel.value : null;
  return channel ? shownFindings.value.filter((finding) => finding.channel === channel.id) : shownFindings.value;
});

/** The ids of the findings that are listed and stepped through, worst first. */
export const listedFindings = computed<readonly number[]>(() =>
  findingsInScope.value
    .filter(({ severity }) => severity === (wantedSeverity.value ?? severity))
    .filter((finding) => wantedBlame.value === null || blamesOf(finding).includes(wantedBlame.value))
    .map(({ id }) => id),
);

import { computed, signal } from '@preact/signals';
import { withoutControls } from '../../engine/drawing/markup';
import type { CaptureOutline } from '../../engine/timeline/outline';

/** A new object after every analysis, also of the same files. */
export const capture = signal<CaptureOutline | null>(null);
export const hasCapture = computed(() => capture.value !== null);
/** Rises with each analysis, except those that only bring a live capture up to date. Views keep their place by it. */
export const lineage = signal(0);

export const channelsById = computed(() => new Map(capture.value?.channels.map((channel) => [channel.id, channel])));
export const callsByNumber = computed(() => new Map(capture.value?.calls.map((call) => [call.call, call])));

export function titleOf(names: readonly string[]): string {
  const first = withoutControls(names[0]);
  return names.length > 1 ? `${first} and ${names.length - 1} more` : first;
}

export const captureTitle = computed(
  () => capture.value && titleOf(capture.value.summary.files.map(({ name }) => name)),
);

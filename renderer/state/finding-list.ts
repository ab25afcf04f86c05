import { computed, signal } from '@preact/signals';
import { capture } from './capture';
import { selectedChannel } from './selection';

export const findingScope = signal<'all' | 'channel'>('all');

/** The ids of the findings that are listed and stepped through, worst first. */
export const listedFindings = computed<readonly number[]>(() => {
  const channel = findingScope.value === 'channel' ? selectedChannel.value : null;
  return channel?.findings ?? capture.value?.findings.map(({ id }) => id) ?? [];
});

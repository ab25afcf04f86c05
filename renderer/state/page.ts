import { computed, signal } from '@preact/signals';
import { capture } from './capture';

/** `call` is the timeline and its panes, with the call of the selected channel alone. */
export type Page = 'overview' | 'timeline' | 'call' | 'comparison';

/** So many calls can still be read on one timeline, with a little scrolling. */
const FEW_CALLS = 5;

export const page = signal<Page>('timeline');
export const showsWorkbench = computed(() => page.value === 'timeline' || page.value === 'call');
/** Such a capture opens on its overview. */
export const isSite = computed(() => (capture.value?.calls.length ?? 0) > FEW_CALLS);

export function revealWorkbench(): void {
  if (!showsWorkbench.peek()) page.value = 'timeline';
}

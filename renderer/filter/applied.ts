import { batch, effect, signal } from '@preact/signals';
import { ask, isAbort } from '../engine/client';
import { capture, hasCapture, lineage } from '../state/capture';
import { notifyError } from '../state/notices';
import { activeFilter, activeTab } from '../state/view';
import { draft } from './draft';
import { remember } from './history';

export interface ShownPackets {
  readonly filter: string;
  readonly count: number;
}

/** What the packet list holds. It follows `activeFilter` once the engine has run that. */
export const shownPackets = signal<ShownPackets | null>(null);
/** How far a filter that takes a while has come; null while none runs. */
export const filterProgress = signal<number | null>(null);

export function applyFilter(text: string): void {
  batch(() => {
    activeFilter.value = draft.value = text.trim();
    if (activeFilter.value !== '') activeTab.value = 'packets';
  });
}

/** Goes back to the filter before the one that is running or has failed. Its text stays in the bar. */
export function abandonFilter(): void {
  const typed = draft.peek();
  activeFilter.value = shownPackets.peek()?.filter ?? '';
  draft.value = typed;
}

async function run(filter: string, signal: AbortSignal): Promise<void> {
  try {
    const onProgress = (fraction: number | null): unknown => (filterProgress.value = fraction);
    const count = await ask('countPackets', { filter }, { signal, onProgress });
    if (filter !== shownPackets.peek()?.filter) remember(filter);
    shownPackets.value = { filter, count };
  } catch (error) {
    if (isAbort(error)) return;
    notifyError(error);
    abandonFilter();
  } finally {
    filterProgress.value = null;
  }
}

for (const change of [lineage, hasCapture]) change.subscribe(() => (shownPackets.value = null));
activeFilter.subscribe((filter) => (draft.value = filter));
effect(() => {
  const filter = activeFilter.value;
  if (capture.value === null) return;
  const controller = new AbortController();
  void run(filter, controller.signal);
  return () => controller.abort();
});

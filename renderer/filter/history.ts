import { computed } from '@preact/signals';
import { setting } from '../state/settings';

const MOST_FILTERS = 30;

const stored = setting<unknown[]>('filter-history', []);

/** The filters that have been applied, latest first. */
export const history = computed(() => stored.value.filter((entry) => typeof entry === 'string'));

export function remember(filter: string): void {
  if (filter === '' || history.peek()[0] === filter) return;
  stored.value = [filter, ...history.peek().filter((other) => other !== filter)].slice(0, MOST_FILTERS);
}

export function forgetHistory(): void {
  stored.value = [];
}

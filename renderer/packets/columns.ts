import { computed } from '@preact/signals';
import { setting } from '../state/settings';

const stored = setting<unknown[]>('packet-columns', []);

/** The fields that the user has added to the packet list, by their filter names. */
export const fieldColumns = computed(() => [...new Set(stored.value.filter((name) => typeof name === 'string'))]);

export function addColumn(field: string): void {
  stored.value = [...fieldColumns.peek(), field];
}

export function removeColumn(field: string): void {
  stored.value = fieldColumns.peek().filter((other) => other !== field);
}

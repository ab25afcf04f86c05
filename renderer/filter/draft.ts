import { signal } from '@preact/signals';
import { runCommand } from '../commands/handlers';

/** The text in the filter bar, applied or not. */
export const draft = signal('');

/** Puts a filter in the bar for the user to go on with. */
export function prepareFilter(text: string): void {
  draft.value = text;
  runCommand('focus-filter');
}

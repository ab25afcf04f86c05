import { runCommand } from './handlers';
import { commandFor } from './keys';

const TEXT_FIELDS = 'input, textarea, select, [contenteditable], .monaco-editor';

function belongsToTarget(event: KeyboardEvent): boolean {
  if (document.querySelector('dialog[open]')) return true;
  if (!(event.target instanceof Element) || event.ctrlKey || event.metaKey || /^F\d/.test(event.key)) return false;
  if (event.key === ' ' && event.target.closest('button, summary')) return true;
  return event.target.closest(TEXT_FIELDS) !== null;
}

/** Runs the command of each key that no view has used. */
export function listenToKeys(): void {
  addEventListener('keydown', (event) => {
    const id = commandFor(event);
    if (!id || event.defaultPrevented || belongsToTarget(event)) return;
    event.preventDefault();
    runCommand(id);
  });
}

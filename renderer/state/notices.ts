import { signal } from '@preact/signals';
import { withoutControls } from '../../engine/drawing/markup';
import { isAbort } from '../engine/connection';

export interface Notice {
  readonly text: string;
  readonly level: 'info' | 'error';
}

const INFO_LIFETIME_MS = 5000;
const MOST_NOTICES = 3;

export const notices = signal<readonly Notice[]>([]);

/** An error stays until it is dismissed. */
export function notify(message: string, level: Notice['level'] = 'info'): void {
  // It may name a file.
  const text = withoutControls(message);
  const notice = { text, level };
  notices.value = [...notices.peek().filter((other) => other.text !== text), notice].slice(-MOST_NOTICES);
  if (level === 'info') setTimeout(() => dismiss(notice), INFO_LIFETIME_MS);
}

/** Says nothing about a job that was cancelled. */
export function notifyError(error: unknown): void {
  if (!isAbort(error)) notify(error instanceof Error ? error.message : String(error), 'error');
}

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

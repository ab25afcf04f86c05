import { signal } from '@preact/signals';
import { type FirstCalls, NO_CALLS } from '../../engine/first-calls';
import type { JobOptions } from '../engine/connection';

export interface Opening {
  readonly title: string;
  readonly fraction: number | null;
  readonly calls: FirstCalls;
  cancel(): void;
}

/** The files being read, if any. */
export const opening = signal<Opening | null>(null);

/** Shows the progress of a reading, which takes the place of any that is under way. */
export async function whileReading<Result>(
  title: string,
  read: (options: JobOptions) => Promise<Result>,
): Promise<Result> {
  opening.peek()?.cancel();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  let state: Opening = { title, fraction: 0, calls: NO_CALLS, cancel };
  const show = (news: Partial<Opening>): void => void (opening.value = state = { ...state, ...news });
  show({});
  try {
    return await read({
      signal: controller.signal,
      onProgress: (fraction) => show({ fraction }),
      onFirstCalls: (calls) => show({ calls }),
    });
  } finally {
    if (opening.peek()?.cancel === cancel) opening.value = null;
  }
}

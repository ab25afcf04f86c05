import { signal } from '@preact/signals';
import type { JobOptions } from '../engine/connection';

export interface Opening {
  readonly title: string;
  readonly fraction: number | null;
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
  const onProgress = (fraction: number | null): void => void (opening.value = { title, fraction, cancel });
  onProgress(0);
  try {
    return await read({ signal: controller.signal, onProgress });
  } finally {
    if (opening.peek()?.cancel === cancel) opening.value = null;
  }
}

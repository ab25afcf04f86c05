import type { Task } from './types';

/** An input cannot be read at all. The message is for the user: what the input seems to be, and what to do. */
export class CaptureError extends Error {
  override readonly name = 'CaptureError';
}

/** An input cannot be read any further. The message continues a sentence that starts with the input's name. */
export class Damage extends Error {
  override readonly name = 'Damage';
}

export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

/** Reports progress, and throws `Cancelled` if the job is no longer wanted. */
export async function checkpoint(task: Task | undefined, fraction: number | null): Promise<void> {
  await task?.progress(fraction);
  if (task?.cancelled) throw new Cancelled('Cancelled.');
}

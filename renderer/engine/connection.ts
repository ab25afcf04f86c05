import type { FirstCalls } from '../../engine/first-calls';
import type { FromWorker, Job, ToWorker } from './protocol';

export interface JobOptions {
  /** Aborting it rejects the job at once, with an error that `isAbort` recognises. */
  signal?: AbortSignal;
  onProgress?: (fraction: number | null) => void;
  onFirstCalls?: (calls: FirstCalls) => void;
}

interface Waiting extends JobOptions {
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export function isAbort(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'AbortError';
}

function abortError(): Error {
  return new DOMException('Cancelled.', 'AbortError');
}

/** One engine worker, from its start to its death. */
export class Connection {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  private readonly waiting = new Map<number, Waiting>();
  private readonly answers = new Set<Promise<unknown>>();
  private lastId = 0;
  private dead = false;

  constructor(private readonly onDeath: () => void) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.receive(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.die();
    };
  }

  start(job: Job, options: JobOptions): { id: number; answer: Promise<unknown> } {
    const id = ++this.lastId;
    const abort = (): void => this.drop(id);
    const answer = new Promise((resolve, reject) => {
      if (options.signal?.aborted) return reject(abortError());
      this.post({ ...job, id });
      this.waiting.set(id, { ...options, resolve, reject });
      options.signal?.addEventListener('abort', abort);
    });
    this.answers.add(answer);
    const forget = (): void => {
      this.answers.delete(answer);
      options.signal?.removeEventListener('abort', abort);
    };
    return { id, answer: answer.finally(forget) };
  }

  /** Resolves when the jobs that are under way have ended, in whatever way. */
  async untilIdle(): Promise<void> {
    await Promise.allSettled(this.answers);
  }

  drop(id: number): void {
    this.post({ type: 'drop', id });
    this.waiting.get(id)?.reject(abortError());
    this.waiting.delete(id);
  }

  post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    if (message.type === 'started') {
      // A worker that is killed raises no event, but it does let go of its lock.
      void navigator.locks.request(message.lock, () => this.die());
      return;
    }
    const waiting = this.waiting.get(message.id);
    if (message.type === 'progress') return waiting?.onProgress?.(message.fraction);
    if (message.type === 'first-calls') return waiting?.onFirstCalls?.(message.calls);
    this.waiting.delete(message.id);
    if (message.type === 'done') waiting?.resolve(message.answer);
    else waiting?.reject(new Error(message.message));
  }

  private die(): void {
    if (this.dead) return;
    this.dead = true;
    this.worker.terminate();
    for (const waiting of this.waiting.values()) waiting.reject(abortError());
    this.waiting.clear();
    this.onDeath();
  }
}

import type { QUERIES, QueryName } from '../../engine/queries';
import type { CaptureInput } from '../host/types';

export type RequestOf<Name extends QueryName> = Parameters<(typeof QUERIES)[Name]>[1];
export type AnswerOf<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>;

/** An open capture goes by the id of the job that opened it. */
export type Job =
  | { type: 'open'; inputs: CaptureInput[]; profile: string }
  | { type: 'ask'; capture: number; name: QueryName; request: unknown };

/** `drop` stops a job and forgets the capture that it opened, if any. */
export type ToWorker = { id: number } & (Job | { type: 'drop' });

export type FromWorker =
  /** The worker holds this Web Lock for as long as it lives. */
  | { type: 'started'; lock: string }
  | { type: 'progress'; id: number; fraction: number | null }
  | { type: 'done'; id: number; answer: unknown }
  | { type: 'failed'; id: number; message: string };

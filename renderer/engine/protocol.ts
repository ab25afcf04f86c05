import type { FirstCalls } from '../../engine/first-calls';
import type { QUERIES, QueryName } from '../../engine/queries';
import type { CaptureInput, ServedFile } from '../host/types';

export type RequestOf<Name extends QueryName> = Parameters<(typeof QUERIES)[Name]>[1];
export type AnswerOf<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>;

/** How far a live capture has come. */
export interface Growth {
  spool: ServedFile;
  quietSeconds: number;
  profile: string;
}

/** An open capture goes by the id of the job that opened it. */
export type Job =
  | { type: 'open'; inputs: CaptureInput[]; profile: string }
  | ({ type: 'advance' } & Growth)
  /** Keeps the report of a second capture, under the id of this job. */
  | { type: 'read-other'; inputs: CaptureInput[]; profile: string }
  | { type: 'compare'; capture: number; other: number; isOtherBefore: boolean }
  | { type: 'ask'; capture: number; name: QueryName; request: unknown };

/** `drop` stops a job and forgets the capture that it opened, if any. `forget-live` frees a live reading. */
export type ToWorker = ({ id: number } & (Job | { type: 'drop' })) | { type: 'forget-live' };

export type FromWorker =
  /** The worker holds this Web Lock for as long as it lives. */
  | { type: 'started'; lock: string }
  | { type: 'progress'; id: number; fraction: number | null }
  | { type: 'first-calls'; id: number; calls: FirstCalls }
  | { type: 'done'; id: number; answer: unknown }
  | { type: 'failed'; id: number; message: string };

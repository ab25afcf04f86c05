import type { QueryName } from '../../engine/queries';
import type { Comparison } from '../../engine/report/schema';
import type { CaptureOutline } from '../../engine/timeline/outline';
import type { CaptureInput } from '../host/types';
import { Connection, isAbort, type JobOptions } from './connection';
import type { AnswerOf, Growth, Job, RequestOf } from './protocol';

export { isAbort };
export type { AnswerOf, RequestOf };

const NO_CAPTURE = 0;

let connection: Connection | null = null;
let openId = NO_CAPTURE;
let onDeath: (() => void) | null = null;

function connect(): Connection {
  connection ??= new Connection(() => {
    connection = null;
    openId = NO_CAPTURE;
    onDeath?.();
  });
  return connection;
}

/** Starts the worker ahead of the first capture. If it dies, its jobs are aborted and the next job starts another. */
export function startEngine(handleDeath: () => void): void {
  onDeath = handleDeath;
  connect();
}

/** The capture that was open stays so, and answers questions, until this one has been read. */
export async function openInEngine(
  inputs: CaptureInput[],
  profile: string,
  options: JobOptions,
): Promise<CaptureOutline> {
  const outline = (await replaceOpen({ type: 'open', inputs, profile }, options)) as CaptureOutline;
  connection?.post({ type: 'forget-live' });
  return outline;
}

/** Reads what is new in a live capture. Null until its first packet has come. */
export function advanceInEngine(growth: Growth, { signal }: JobOptions): Promise<CaptureOutline | null> {
  return replaceOpen({ type: 'advance', ...growth }, { signal });
}

async function replaceOpen(job: Job, options: JobOptions): Promise<CaptureOutline | null> {
  const { id, answer } = connect().start(job, options);
  const outline = (await answer) as CaptureOutline | null;
  connection?.drop(openId);
  openId = id;
  return outline;
}

/** Analyses a second capture, to compare the open one with. It is kept under `id` until that is forgotten. */
export async function readOtherInEngine(
  inputs: CaptureInput[],
  profile: string,
  options: JobOptions,
): Promise<{ id: number; start: string | null }> {
  const { id, answer } = connect().start({ type: 'read-other', inputs, profile }, options);
  return { id, start: (await answer) as string | null };
}

export function compareInEngine(other: number, isOtherBefore: boolean, options: JobOptions): Promise<Comparison> {
  const job: Job = { type: 'compare', capture: openId, other, isOtherBefore };
  return connect().start(job, options).answer as Promise<Comparison>;
}

export function forgetInEngine(id: number): void {
  connection?.drop(id);
}

export function untilEngineIsIdle(): Promise<void> {
  return connect().untilIdle();
}

export function closeInEngine(): void {
  connection?.post({ type: 'forget-live' });
  connection?.drop(openId);
  openId = NO_CAPTURE;
}

export function ask<Name extends QueryName>(
  name: Name,
  request: RequestOf<Name>,
  options: JobOptions = {},
): Promise<AnswerOf<Name>> {
  return connect().start({ type: 'ask', capture: openId, name, request }, options).answer as Promise<AnswerOf<Name>>;
}

import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import { openStandardInput } from '../host/standard-input';
import { describeSystemError } from '../host/system-error';
import { LiveError } from './live-error';
import { WholeRecords } from './whole-records';

/** Ctrl+C reaches tcpdump too, which then writes out what it still holds. */
const DRAIN_MILLISECONDS = 500;

export async function* readStandardInput(signal: AbortSignal): AsyncGenerator<Uint8Array> {
  if (isatty(0)) {
    const advice = 'Pipe a capture in: tcpdump -U -w - | dtxscope watch -';
    throw new LiveError('bad-source', `Standard input is a terminal. ${advice}`);
  }
  try {
    yield* readUntilStopped(openStandardInput(), signal);
  } catch (error) {
    throw new LiveError('broken-link', `Standard input cannot be read: ${describeSystemError(error)}.`);
  }
}

/** A capture from a pipe, to its end or until shortly after abort. Stopping it cuts no packet in two. */
export async function* readUntilStopped(stream: Readable, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const records = new WholeRecords();
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    timer = setTimeout(() => stream.destroy(), DRAIN_MILLISECONDS);
  };
  if (signal.aborted) stop();
  else signal.addEventListener('abort', stop);
  try {
    for await (const chunk of stream) yield records.push(chunk);
    if (!signal.aborted) yield records.unfinished;
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    signal.removeEventListener('abort', stop);
    clearTimeout(timer);
  }
}

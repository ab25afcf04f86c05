// Runs a program that writes a capture to its standard output. No shell takes part on this side.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { readUntilStopped } from './pipe';

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
}

/** How a program ended that was not asked to. */
export interface Ending {
  readonly wasStarted: boolean;
  /** Null if a signal ended it. */
  readonly status: number | null;
  readonly hasCaptured: boolean;
  /** The end of its standard error. */
  readonly said: string;
}

/** Enough for ssh's longest warning, however long the program runs. */
const KEPT_CHARACTERS = 8192;
/** Ctrl+C may end the program a moment before it is seen here. */
const INTERRUPT_MILLISECONDS = 100;
/** How long a program may take to end after each of the ever firmer requests. */
const PATIENCE_MILLISECONDS = 1000;
const DROPPED = /(\d+) packets? dropped by kernel/;

/**
 * Yields the capture, and returns null if it was stopped. The program has ended by then.
 * With `stopsBy: 'end of input'` it is asked to end by closing its standard input, and else by a signal.
 */
export async function* runCapture(
  { file, args }: Program,
  stopsBy: 'signal' | 'end of input',
  signal: AbortSignal,
  warn: (message: string) => void,
): AsyncGenerator<Uint8Array, Ending | null> {
  if (signal.aborted) return null;
  // Its messages are matched in English.
  const child = spawn(file, args, { env: { ...process.env, LC_ALL: 'C' }, windowsHide: true });
  let said = '';
  let hasCaptured = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => (said = (said + text).slice(-KEPT_CHARACTERS)));
  child.stdin.on('error', () => {});
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  const hasSaidAll = new Promise((resolve) => child.stderr.on('close', resolve));
  const orPatience = (event: Promise<unknown>): Promise<unknown> =>
    Promise.race([event, sleep(PATIENCE_MILLISECONDS, null, { ref: false })]);

  const terminate = (): boolean => child.kill();
  const stop = async (): Promise<void> => {
    child.stdin.end();
    if (stopsBy === 'end of input') await orPatience(ended);
    terminate();
    await orPatience(ended);
    child.kill('SIGKILL');
  };
  signal.addEventListener('abort', stop);
  process.on('exit', terminate);
  try {
    for await (const chunk of readUntilStopped(child.stdout, signal)) {
      hasCaptured ||= chunk.length > 0;
      yield chunk;
    }
    await orPatience(ended);
  } finally {
    signal.removeEventListener('abort', stop);
    await stop();
    await orPatience(hasSaidAll);
    child.stderr.destroy();
    process.off('exit', terminate);
  }

  const dropped = Number(DROPPED.exec(said)?.[1] ?? 0);
  if (dropped > 0) warn(`tcpdump dropped ${dropped} of the packets, so some losses may be the capture's own.`);
  if (!signal.aborted) await sleep(INTERRUPT_MILLISECONDS);
  return signal.aborted ? null : { wasStarted: child.pid !== undefined, status: child.exitCode, hasCaptured, said };
}

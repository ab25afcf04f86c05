import { type ChildProcess, fork } from 'node:child_process';
import type { TargetName } from './targets';

export const MEMORY_CAP_MIB = 1024;
/** A case takes some milliseconds, and the first also waits for the code to be compiled. */
const TIME_CAP_SECONDS = 60;

/** These go up to a limit on purpose, and leave hundreds of mebibytes of garbage. */
const LARGE_TARGETS: readonly TargetName[] = ['bombs', 'floods'];

export interface Case {
  readonly target: TargetName;
  readonly seed: number;
}

export interface Find extends Case {
  readonly problem: string;
}

/** Runs cases in another process, so that a hang or runaway memory is a find like any other. */
export async function* findsAmong(cases: Iterable<Case>, files: readonly string[] = []): AsyncGenerator<Find> {
  const execArgv = ['--import', 'tsx', `--max-old-space-size=${MEMORY_CAP_MIB}`];
  let child: ChildProcess | null = null;
  try {
    for (const next of cases) {
      child ??= fork(new URL('child.ts', import.meta.url), files, { execArgv });
      const problem = await run(child, next);
      if (problem === null && !LARGE_TARGETS.includes(next.target)) continue;
      // It may be stuck, and its peak of memory would be held against the next case.
      child.kill('SIGKILL');
      child = null;
      if (problem !== null) yield { ...next, problem };
    }
  } finally {
    child?.kill('SIGKILL');
  }
}

function run(child: ChildProcess, next: Case): Promise<string | null> {
  return new Promise((resolve) => {
    const settle = (problem: string | null): void => {
      clearTimeout(timer);
      child.removeAllListeners('message').removeAllListeners('exit');
      resolve(problem);
    };
    const timer = setTimeout(() => settle(`No answer in ${TIME_CAP_SECONDS} s.`), TIME_CAP_SECONDS * 1000);
    child.on('message', ({ problem }: { problem: string | null }) => settle(problem));
    child.on('exit', (code, signal) => settle(`The process ended with ${signal ?? code}.`));
    child.send(next);
  });
}

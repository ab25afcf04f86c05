import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** Its last lines may come after its exit, but its helper processes may hold the pipe open for much longer. */
const LAST_LINES_MS = 500;

export interface Ending {
  failed: boolean;
  /** Its fatal error, or else the last line that it wrote to standard error. */
  lastWords: string;
}

/** An installed dtxscope and some editors' terminals set ELECTRON_RUN_AS_NODE, which turns Electron into plain Node. */
export function desktopEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
}

/** Runs a browser or Electron, without their chatter, until it exits. `stop` asks it to. */
export async function runProgram(
  program: string,
  args: string[],
  stop: AbortSignal,
  input: 'ignore' | 'inherit' = 'ignore',
): Promise<Ending> {
  const child = spawn(program, args, { env: desktopEnvironment(), stdio: [input, 'ignore', 'pipe'] });
  stop.addEventListener('abort', () => child.kill());
  let lastWords = '';
  const lines = createInterface(child.stderr).on('line', (line) => {
    // A stack trace follows a fatal error.
    if (line.trim() && !lastWords.includes('FATAL')) lastWords = line;
  });
  const hasSaidAll = new Promise((resolve) => lines.on('close', resolve));
  try {
    const [code] = await once(child, 'exit');
    await Promise.race([hasSaidAll, sleep(LAST_LINES_MS, null, { ref: false })]);
    return { failed: code !== 0 && !stop.aborted, lastWords };
  } catch (error) {
    return { failed: true, lastWords: (error as Error).message };
  } finally {
    child.stderr.destroy();
  }
}

/** Starts a program that is the user's, and so outlives us. False if it cannot be started. */
export async function startProgram(program: string, args: string[]): Promise<boolean> {
  const child = spawn(program, args, { env: desktopEnvironment(), stdio: 'ignore', detached: true });
  child.unref();
  return once(child, 'spawn').then(
    () => true,
    () => false,
  );
}

import { spawn } from 'node:child_process';

const KEPT_CHARACTERS = 4096;

export interface Ending {
  failed: boolean;
  /** Its fatal error, or else the last line that it wrote to standard error. */
  lastWords: string;
}

/** Runs a browser or Electron, without their chatter, until it exits. `stop` asks it to. */
export function runProgram(
  program: string,
  args: string[],
  stop: AbortSignal,
  input: 'ignore' | 'inherit' = 'ignore',
): Promise<Ending> {
  // An editor's terminal may set this, and it would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, args, { env, stdio: [input, 'ignore', 'pipe'] });
  stop.addEventListener('abort', () => child.kill());
  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    errors = (errors + text).slice(-KEPT_CHARACTERS);
  });
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ failed: true, lastWords: error.message }));
    child.on('exit', (code) => {
      const lines = errors.trim().split('\n');
      const lastWords = lines.find((line) => line.includes('FATAL')) ?? lines.at(-1) ?? '';
      // Its helper processes may hold the pipe open for a while yet.
      child.stderr.destroy();
      resolve({ failed: code !== 0 && !stop.aborted, lastWords });
    });
  });
}

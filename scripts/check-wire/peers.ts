// Runs the other implementations, and says what to install where one is missing.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const INSTALL = 'On Debian: apt-get install tshark gcc libosmocore-dev libosmo-netif-dev';
/** tshark's list of all value names has about 90 MB. */
const MOST_OUTPUT_BYTES = 2 ** 29;

export class MissingPeer extends Error {}

export async function run(program: string, flags: readonly string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, flags, { encoding: 'latin1', maxBuffer: MOST_OUTPUT_BYTES })).stdout;
  } catch (error) {
    const { code, stderr = '' } = error as { code?: string; stderr?: string };
    const missing =
      code === 'ENOENT' ? program : /(\S+\.h): No such file|cannot find (-l\S+)/.exec(stderr)?.findLast(Boolean);
    throw missing ? new MissingPeer(`The wire check needs ${missing}, which is not installed. ${INSTALL}`) : error;
  }
}

/** Compiles a C program against the Osmocom libraries, and gives the lines that it prints. */
export async function runC(source: string, folder: string): Promise<string[]> {
  const program = join(folder, 'peer');
  await run('gcc', ['-w', '-Wfatal-errors', '-o', program, source, '-losmogsm', '-losmocore']);
  return (await run(program, [])).trimEnd().split('\n');
}

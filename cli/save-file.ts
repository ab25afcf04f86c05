import { randomUUID } from 'node:crypto';
import { fstatSync, realpathSync, rmSync, statSync, type BigIntStats } from 'node:fs';
import { chmod, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { STANDARD_INPUT } from './file-source';
import { describeSystemError } from './system-error';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PERMISSION_BITS = 0o777n;

/** Undefined for what is not there, or cannot be looked at; writing to it then says why. */
function statsOf(path: string): BigIntStats | undefined {
  try {
    return path === STANDARD_INPUT ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Throws if `output` is one of `inputs` under any name: by a link, another spelling, or a redirection. */
export function refuseToOverwrite(output: string, inputs: readonly string[]): void {
  const target = statsOf(output);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = statsOf(input);
    if (source?.dev !== target.dev || source.ino !== target.ino) continue;
    const identity =
      input === output ? 'an input' : `the same file as ${input === STANDARD_INPUT ? 'standard input' : input}`;
    throw new Error(`${output} is ${identity}, and inputs are never written over. Choose another name.`);
  }
}

/** Writes all or nothing: the file grows under a hidden name, and takes its own only once it is whole. */
export async function saveFile(path: string, chunks: Chunks): Promise<void> {
  const existing = statsOf(path);
  try {
    // A pipe or a device must not be replaced by a file.
    if (existing && !existing.isFile()) await writeChunks(path, 'w', chunks);
    else await replace(existing ? realpathSync(path) : path, existing, chunks);
  } catch (error) {
    if (!(error instanceof Error && 'errno' in error)) throw error;
    throw new Error(`${path} cannot be written: ${describeSystemError(error)}. Nothing was saved.`, { cause: error });
  }
}

async function replace(path: string, existing: BigIntStats | undefined, chunks: Chunks): Promise<void> {
  const partial = join(dirname(path), `.dtxscope-${randomUUID()}.part`);
  const abandon = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, abandon);
  try {
    await writeChunks(partial, 'wx', chunks);
    if (existing) await chmod(partial, Number(existing.mode & PERMISSION_BITS));
    await rename(partial, path);
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, abandon);
    await rm(partial, { force: true });
  }
}

async function writeChunks(path: string, flags: string, chunks: Chunks): Promise<void> {
  const file = await open(path, flags);
  try {
    for await (const chunk of chunks) await file.appendFile(chunk);
  } finally {
    await file.close();
  }
}

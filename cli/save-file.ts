import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { STANDARD_INPUT } from '../host/file-source';
import { PartialFile } from '../host/partial-file';
import { describeSystemError } from '../host/system-error';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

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

/** Writes all or nothing. */
export async function saveFile(path: string, chunks: Chunks): Promise<void> {
  const existing = statsOf(path);
  try {
    // A pipe or a device must not be replaced by a file.
    if (existing && !existing.isFile()) await writeFile(path, chunks);
    else await replace(path, chunks);
  } catch (error) {
    if (!(error instanceof Error && 'errno' in error)) throw error;
    throw new Error(`${path} cannot be written: ${describeSystemError(error)}. Nothing was saved.`, { cause: error });
  }
}

async function replace(path: string, chunks: Chunks): Promise<void> {
  const file = await PartialFile.create(path);
  const abandon = (signal: NodeJS.Signals): void => {
    file.abandon();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, abandon);
  try {
    for await (const chunk of chunks) await file.write(chunk);
    await file.finish();
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, abandon);
    file.abandon();
  }
}

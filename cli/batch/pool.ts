import { once } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { AnalysisOptions } from '../../correlator/options';
import type { BatchEntry } from '../../engine/report/batch';
import { STANDARD_INPUT } from '../../host/file-source';
import type { InputFlags } from '../flags';
import { optionsOf } from '../../host/analysis-options';
import { withProgress } from '../progress';

/** The build puts every chunk in one folder. */
const WORKER_FILE = 'batch-worker.cjs';

/** One entry for each file, in the order given. A file that fails does not stop the others. */
export async function analyzeSeparately(
  files: readonly string[],
  flags: InputFlags,
  jobs = availableParallelism(),
): Promise<BatchEntry[]> {
  if (files.includes(STANDARD_INPUT)) throw new Error('--separately takes files, not standard input.');
  const options = await optionsOf(flags);
  // Taken from the end, so that no large file starts when the other threads are about to run out of work.
  const waiting = files.map((file, index) => ({ file, index, size: sizeOf(file) }));
  waiting.sort((a, b) => a.size - b.size);
  const entries: BatchEntry[] = [];
  let done = 0;

  await withProgress(`Analysing ${files.length} captures`, (task) => {
    const work = async (): Promise<void> => {
      const thread = new AnalysisThread(options);
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        entries[next.index] = await thread.analyze(next.file);
        await task.progress(++done / files.length);
      }
      await thread.stop();
    };
    return Promise.all(Array.from({ length: Math.min(jobs, files.length) }, work));
  });
  return entries;
}

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}

/** A worker that is started anew if it dies, as it does when it runs out of memory. */
class AnalysisThread {
  private worker: Worker | null = null;

  constructor(private readonly options: AnalysisOptions) {}

  async analyze(file: string): Promise<BatchEntry> {
    this.worker ??= new Worker(new URL(WORKER_FILE, import.meta.url), { workerData: this.options });
    this.worker.postMessage(file);
    try {
      const [entry] = await once(this.worker, 'message');
      return entry;
    } catch (error) {
      await this.stop();
      return { file, error: `${file} could not be analysed: ${(error as Error).message}` };
    }
  }

  async stop(): Promise<void> {
    await this.worker?.terminate();
    this.worker = null;
  }
}

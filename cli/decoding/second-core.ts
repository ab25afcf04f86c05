import type { HelperStart } from '../../dissectors/um/kernel/helper';
import { offerDecodingHelper } from '../../dissectors/um/kernel/helper-offer';
import { isShortOfAddresses } from '../address-space';

/** The build puts every chunk in one folder. */
const WORKER_FILE = 'decoding-worker.cjs';
/** About a second's work. Until then V8's compiler keeps a second core busy, and a thread costs more than it saves. */
const BURSTS_BEFORE_HELP = 1_200_000;

/** Lets a second thread decode bursts, once a capture turns out to have many. */
export function offerSecondCore(): void {
  if (!process.env.DTXSCOPE_ONE_THREAD) offerDecodingHelper(BURSTS_BEFORE_HELP, startHelper);
}

/** Without the thread, the main one does all the work. It notices by itself if the thread has lost a job. */
function startHelper(workerData: HelperStart): void {
  // V8 ends the whole process if it finds no addresses for a new thread.
  if (process.getBuiltinModule('node:os').availableParallelism() < 2 || isShortOfAddresses()) return;
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  try {
    const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { workerData });
    worker.on('error', () => {}).unref();
  } catch {
    // The system allows no further thread.
  }
}

import { Worker } from 'node:worker_threads';
import { expect, it, onTestFinished } from 'vitest';
import { kernel } from '../../dissectors/um/kernel/wasm';
import { analyseCalls } from '../../correlator/testing/analyse';

const BUILT_WORKER = new URL('../../dist/cli/decoding-worker.cjs', import.meta.url);
const CALLS = Array.from({ length: 32 }, (_, index) => ({
  rate: 'full',
  trx: 1 + (index >> 3),
  timeslot: index & 7,
  sources: ['gsmtap'],
  uplink: 'talk 100',
  downlink: 'talk 100',
}));

// The command goes on without a word if its second thread does not start.
it('the built second thread takes jobs', async () => {
  const worker = new Worker(BUILT_WORKER, { workerData: kernel().helperStart });
  onTestFinished(() => worker.terminate());
  await expect
    .poll(async () => {
      await analyseCalls(CALLS);
      return kernel().exports.jobsHelped(kernel().jobQueue);
    })
    .toBeGreaterThan(0);
});

import type { Task } from '../../capture/types';
import { GrowingCapture } from '../../engine/live-window';
import { openCapture } from '../../engine/open-capture';
import { parseProfile } from '../../engine/profile/parse-profile';
import { QUERIES } from '../../engine/queries';
import { outlineOf } from '../../engine/timeline/outline';
import type { OpenCapture, Query } from '../../engine/types';
import { byteSourceOf } from '../host/byte-source';
import type { FromWorker, Growth, Job, ToWorker } from './protocol';

const PROGRESS_INTERVAL_MS = 100;

const captures = new Map<number, OpenCapture>();
const tasks = new Map<number, WorkerTask>();
let live: { url: string; profile: string; capture: GrowingCapture } | null = null;

function post(message: FromWorker): void {
  postMessage(message);
}

/** Lets waiting messages in. A timer would be throttled while the window is hidden. */
function takeMessages(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

class WorkerTask implements Task {
  cancelled = false;
  private lastReport = performance.now();

  constructor(readonly id: number) {}

  progress(fraction: number | null): void | Promise<void> {
    if (performance.now() - this.lastReport < PROGRESS_INTERVAL_MS) return;
    this.lastReport = performance.now();
    post({ type: 'progress', id: this.id, fraction });
    return takeMessages();
  }
}

/** Another spool, or another profile, is read from the start. */
function advance({ spool, quietSeconds, profile }: Growth): Promise<OpenCapture | null> {
  const file = byteSourceOf(spool);
  if (live?.url !== spool.url || live.profile !== profile) {
    live = { url: spool.url, profile, capture: new GrowingCapture(file, parseProfile(profile)) };
  }
  return live.capture.advance(file, quietSeconds);
}

async function perform(job: Job, task: WorkerTask): Promise<unknown> {
  if (job.type !== 'ask') {
    const open = await (job.type === 'advance'
      ? advance(job)
      : openCapture(job.inputs.map(byteSourceOf), parseProfile(job.profile), task));
    if (task.cancelled || !open) return null;
    captures.set(task.id, open);
    return outlineOf(open);
  }
  const open = captures.get(job.capture);
  if (!open) throw new Error('No capture is open.');
  const query = QUERIES[job.name] as Query<unknown, unknown>;
  return query(open, job.request, task);
}

async function run(id: number, job: Job): Promise<void> {
  const task = new WorkerTask(id);
  tasks.set(id, task);
  try {
    const answer = await perform(job, task);
    if (!task.cancelled) post({ type: 'done', id, answer });
  } catch (error) {
    captures.delete(id);
    post({ type: 'failed', id, message: error instanceof Error ? error.message : String(error) });
  } finally {
    tasks.delete(id);
  }
}

function drop(id: number): void {
  const task = tasks.get(id);
  if (task) task.cancelled = true;
  captures.delete(id);
}

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'drop') drop(data.id);
  else if (data.type === 'forget-live') live = null;
  else void run(data.id, data);
});

const lock = crypto.randomUUID();
void navigator.locks.request(lock, () => new Promise(() => post({ type: 'started', lock })));

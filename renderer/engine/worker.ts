import type { Task } from '../../capture/types';
import type { FirstCalls } from '../../engine/first-calls';
import { GrowingCapture } from '../../engine/live-window';
import { analyzeForReport, openCapture } from '../../engine/open-capture';
import { parseProfile } from '../../engine/profile/parse-profile';
import { QUERIES } from '../../engine/queries';
import { compareReports } from '../../engine/report/across-reports';
import { type Report, reportOf } from '../../engine/report/report';
import { type CaptureOutline, outlineOf } from '../../engine/timeline/outline';
import type { OpenCapture, Query } from '../../engine/types';
import { byteSourceOf } from '../host/byte-source';
import type { FromWorker, Growth, Job, ToWorker } from './protocol';

const PROGRESS_INTERVAL_MS = 100;

const captures = new Map<number, OpenCapture>();
const otherReports = new Map<number, Report>();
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
  private lastCallsReport = -Infinity;

  constructor(readonly id: number) {}

  progress(fraction: number | null): void | Promise<void> {
    if (performance.now() - this.lastReport < PROGRESS_INTERVAL_MS) return;
    this.lastReport = performance.now();
    post({ type: 'progress', id: this.id, fraction });
    return takeMessages();
  }

  /** A call that is listed goes out at once, and the mere count as often as the progress does. */
  readonly reportCalls = (calls: FirstCalls): void => {
    if (calls.count > calls.listed.length && performance.now() - this.lastCallsReport < PROGRESS_INTERVAL_MS) return;
    this.lastCallsReport = performance.now();
    post({ type: 'first-calls', id: this.id, calls });
  };
}

/** Another spool, or another profile, is read from the start. */
function advance({ spool, quietSeconds, profile }: Growth): Promise<OpenCapture | null> {
  const file = byteSourceOf(spool);
  if (live?.url !== spool.url || live.profile !== profile) {
    live = { url: spool.url, profile, capture: new GrowingCapture(file, parseProfile(profile)) };
  }
  return live.capture.advance(file, quietSeconds);
}

function keep(open: OpenCapture | null, task: WorkerTask): CaptureOutline | null {
  if (task.cancelled || !open) return null;
  captures.set(task.id, open);
  return outlineOf(open);
}

function kept<Kept>(among: ReadonlyMap<number, Kept>, id: number): Kept {
  const found = among.get(id);
  if (!found) throw new Error('No capture is open.');
  return found;
}

async function perform(job: Job, task: WorkerTask): Promise<unknown> {
  switch (job.type) {
    case 'open': {
      const sources = job.inputs.map(byteSourceOf);
      return keep(await openCapture(sources, parseProfile(job.profile), task, task.reportCalls), task);
    }
    case 'advance':
      return keep(await advance(job), task);
    case 'read-other': {
      const report = reportOf(await analyzeForReport(job.inputs.map(byteSourceOf), parseProfile(job.profile), task));
      if (!task.cancelled) otherReports.set(task.id, report);
      return report.capture.start;
    }
    case 'compare': {
      const [own, other] = [reportOf(kept(captures, job.capture)), kept(otherReports, job.other)];
      return job.isOtherBefore ? compareReports(other, own) : compareReports(own, other);
    }
    case 'ask':
      return (QUERIES[job.name] as Query<unknown, unknown>)(kept(captures, job.capture), job.request, task);
  }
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
  otherReports.delete(id);
}

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'drop') drop(data.id);
  else if (data.type === 'forget-live') live = null;
  else void run(data.id, data);
});

const lock = crypto.randomUUID();
void navigator.locks.request(lock, () => new Promise(() => post({ type: 'started', lock })));

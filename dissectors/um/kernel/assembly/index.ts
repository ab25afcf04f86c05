// The kernel's exports. ../wasm.ts describes them to TypeScript, which knows a receiver by the address of its job.
import { Job, JobQueue } from './jobs';
import { dispose } from './memory';
import { Settings } from './settings';
import { Receiver } from './timeslot/receiver';

export { breakOffRunningJob } from './jobs';
export { allocate, bytesInUse, release } from './memory';
export * from './probes';

export function createJobQueue(): JobQueue {
  return new JobQueue();
}

export function serve(queue: JobQueue): void {
  queue.serve();
}

export function jobsHelped(queue: JobQueue): i32 {
  return queue.jobsHelped;
}

export function createReceiver(timeslot: i32, uplink: bool): Job {
  return new Job(new Receiver(timeslot, uplink));
}

export function freeReceiver(queue: JobQueue, job: Job): void {
  queue.waitFor(job);
  job.receiver.free();
  dispose(job);
}

/** Queues the bursts if a helper takes jobs, and decodes them now if not. Says whether they were queued. */
export function handOver(queue: JobQueue, job: Job, bursts: usize, count: i32): bool {
  if (!queue.takesJobs) {
    job.receiver.take(bursts, count);
    return false;
  }
  job.open(bursts, count);
  queue.add(job);
  return true;
}

// Each of the next four returns how many periods are at `periodsOf`. They stay there until the receiver's next call.

export function complete(queue: JobQueue, job: Job): i32 {
  queue.waitFor(job);
  job.accept();
  return takePeriods(job);
}

export function receive(job: Job, bursts: usize, count: i32): i32 {
  job.receiver.take(bursts, count);
  return takePeriods(job);
}

export function configure(job: Job, subchannel: i32, settings: Settings | null): i32 {
  job.receiver.configure(subchannel, settings);
  return takePeriods(job);
}

export function finish(job: Job): i32 {
  job.receiver.finish();
  return takePeriods(job);
}

export function periodsOf(job: Job): usize {
  return job.receiver.outbox.periods;
}

function takePeriods(job: Job): i32 {
  const count = job.receiver.outbox.count;
  job.receiver.outbox.count = 0;
  return count;
}

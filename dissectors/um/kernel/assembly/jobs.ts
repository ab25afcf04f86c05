// Lets other threads decode. The main thread queues a receiver's bursts as a job, and any thread may run it.
// A receiver has one job at a time, so what it reports does not depend on who ran it, or when.
import { BURST_SIZE } from '../exchange';
import { hasRoomForJob, isMainThread, Values } from './memory';
import { Receiver } from './timeslot/receiver';

/** Both directions of all timeslots of 256 carriers. */
const CAPACITY = 4096;
/** In a virtual machine, waking a thread takes as long as several jobs. */
const JOBS_WORTH_WAKING = 32;

/** Throws. */
declare function jobBrokenOff(): void;

/** The job that this thread is running. */
let running: Job | null = null;

/** A receiver, and the bursts that it is to take next. */
@unmanaged
export class Job {
  /** 1 from when it is queued until it is done. It comes first, so its address is the job's. */
  private isOpen: i32 = 0;
  private bursts: usize = 0;
  private count: i32 = 0;
  private isBrokenOff: bool = false;

  constructor(readonly receiver: Receiver) {}

  get isDone(): bool {
    return atomic.load<i32>(changetype<usize>(this)) === 0;
  }

  open(bursts: usize, count: i32): void {
    this.bursts = bursts;
    this.count = count;
    this.isOpen = 1;
  }

  run(): void {
    this.receiver.take(this.bursts, this.count);
    this.close();
  }

  breakOff(): void {
    this.isBrokenOff = true;
    this.close();
  }

  /** Throws if the receiver has not taken all its bursts. */
  accept(): void {
    if (this.isBrokenOff) jobBrokenOff();
    // Any write brings the spent bursts' memory back into this core's cache. Burst by burst, each would wait for that.
    memory.fill(this.bursts, 0, this.count * BURST_SIZE);
    this.count = 0;
  }

  wait(): void {
    atomic.wait<i32>(changetype<usize>(this), 1);
  }

  /** The main thread may free the job at once. A wake-up at its address does no harm then. */
  private close(): void {
    atomic.store<i32>(changetype<usize>(this), 0);
    if (!isMainThread) atomic.notify(changetype<usize>(this), 1);
  }
}

function run(job: Job): void {
  running = job;
  job.run();
  running = null;
}

/** For a thread that is about to throw, or has thrown. Nobody must wait for its job for ever. */
export function breakOffRunningJob(): void {
  const job = running;
  running = null;
  if (job) job.breakOff();
}

/** A word that threads share. */
@unmanaged
class Counter {
  private word: i32 = 0;

  get value(): i32 {
    return atomic.load<i32>(changetype<usize>(this));
  }

  set value(value: i32) {
    atomic.store<i32>(changetype<usize>(this), value);
  }

  /** False if another thread has changed it since it was `seen`. */
  advanceFrom(seen: i32): bool {
    return atomic.cmpxchg<i32>(changetype<usize>(this), seen, seen + 1) === seen;
  }

  sleepWhile(seen: i32): void {
    atomic.wait<i32>(changetype<usize>(this), seen);
  }

  wakeSleepers(): void {
    atomic.notify(changetype<usize>(this));
  }
}

@unmanaged
export class JobQueue {
  private readonly jobs: Values<Job> = Values.of<Job>(CAPACITY);
  /** Jobs that have been queued, and those of them that a thread has taken. Both wrap round. */
  private readonly queued: Counter = new Counter();
  private readonly taken: Counter = new Counter();
  /** Flags of the helper. */
  private readonly isServed: Counter = new Counter();
  private readonly isAsleep: Counter = new Counter();
  /** Only the helper counts these. */
  jobsHelped: i32 = 0;

  /** A helper runs, and there is room for one more job. */
  get takesJobs(): bool {
    return this.isServed.value === 1 && this.queued.value - this.taken.value < CAPACITY && hasRoomForJob();
  }

  /** For the main thread. */
  add(job: Job): void {
    const queued = this.queued.value + 1;
    this.jobs[(queued - 1) & (CAPACITY - 1)] = job;
    this.queued.value = queued;
    if (queued - this.taken.value < JOBS_WORTH_WAKING || this.isAsleep.value === 0) return;
    this.isAsleep.value = 0;
    this.isAsleep.wakeSleepers();
  }

  /** For the main thread, which runs jobs itself until this one is done. */
  waitFor(job: Job): void {
    while (!job.isDone) {
      const next = this.takeNext();
      if (next) run(next);
      else job.wait();
    }
  }

  /** For the helper. It never returns. If it throws, the main thread runs the jobs that follow. */
  serve(): void {
    this.isServed.value = 1;
    while (true) {
      const job = hasRoomForJob() ? this.takeNext() : null;
      if (job) {
        this.jobsHelped++;
        run(job);
      } else {
        // A job that comes just now is not lost: the main thread runs what it needs.
        this.isAsleep.value = 1;
        this.isAsleep.sleepWhile(1);
      }
    }
  }

  private takeNext(): Job | null {
    for (let taken = this.taken.value; taken !== this.queued.value; taken = this.taken.value) {
      const job = this.jobs[taken & (CAPACITY - 1)];
      if (this.taken.advanceFrom(taken)) return job;
    }
    return null;
  }
}

import { FIRST_PAGES, MOST_PAGES, TABLES_ADDRESS } from './exchange';
import { KERNEL_BASE64, TABLES_BASE64 } from './generated/binary';
import type { HelperStart } from './helper';

const PAGES_PER_MIB = 16;

/** The exports of assembly/index.ts. What is not a size, a count or a flag is an address in the memory. */
export interface KernelExports {
  allocate(size: number): number;
  release(block: number, size: number): void;
  bytesInUse(): number;
  createJobQueue(): number;
  breakOffRunningJob(): void;
  jobsHelped(queue: number): number;
  createReceiver(timeslot: number, uplink: number): number;
  freeReceiver(queue: number, receiver: number): void;
  /** Returns 1 if the bursts were queued, and must stay as they are until `complete`. */
  handOver(queue: number, receiver: number, bursts: number, count: number): number;
  /** These four return the number of periods that now lie at `periodsOf`. */
  complete(queue: number, receiver: number): number;
  receive(receiver: number, bursts: number, count: number): number;
  configure(receiver: number, subchannel: number, settings: number): number;
  finish(receiver: number): number;
  periodsOf(receiver: number): number;
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function jobBrokenOff(): never {
  throw new Error('The burst decoder broke off in the middle of its work.');
}

/** The channel decoder's WebAssembly, for the thread that asks it to work. */
export class Kernel {
  readonly exports: KernelExports;
  readonly jobQueue: number;
  /** Views of the whole memory. After it has grown they still work, but `reach` must lengthen them. */
  bytes: Uint8Array;
  words: Int32Array;
  doubles: Float64Array;

  private readonly module = new WebAssembly.Module(bytesOf(KERNEL_BASE64));
  private readonly memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES, shared: true });

  constructor() {
    const { module, memory } = this;
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
    this.bytes.set(bytesOf(TABLES_BASE64), TABLES_ADDRESS);
    const outOfMemory = (): never => this.failForMemory();
    const imports = { env: { memory }, memory: { outOfMemory, isMainThread: 1 }, jobs: { jobBrokenOff } };
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as KernelExports;
    this.jobQueue = this.exports.createJobQueue();
  }

  get helperStart(): HelperStart {
    return { module: this.module, memory: this.memory, jobQueue: this.jobQueue };
  }

  /** Returns the address of zeroed memory, which the views cover. */
  allocate(size: number): number {
    const address = this.exports.allocate(size);
    this.reach(address + size);
    return address;
  }

  /** Makes the views cover the memory up to an address. */
  reach(end: number): void {
    if (end <= this.bytes.length) return;
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }

  private failForMemory(): never {
    this.exports.breakOffRunningJob();
    const limit = `It may take ${MOST_PAGES / PAGES_PER_MIB} MiB, or less under ulimit -v.`;
    throw new RangeError(`The burst decoder is out of memory. ${limit} Split the capture by carrier with tshark -Y.`);
  }
}

let shared: Kernel | undefined;

/** Compiled on first use. */
export function kernel(): Kernel {
  return (shared ??= new Kernel());
}

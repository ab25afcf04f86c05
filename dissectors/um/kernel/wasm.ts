import { KERNEL_BASE64 } from './generated/binary';

/** The exports of assembly/index.ts. What is not a size, a count or a flag is an address in `memory`. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  allocate(size: number): number;
  follow(trellis: number, window: number, outcome: number): number;
  search(trellis: number, window: number, outcome: number): void;
  countMagnitudes(trellis: number): void;
  weighMagnitudes(worths: number): number;
  assembleSpeech(layout: number, data: number, window: number, frame: number): void;
  closestPattern(set: number, period: number, frames: number, burstErrors: number): number;
  closestWord(set: number, window: number): number;
  a51Planes(key: number, counts: number, uplink: number, planes: number): void;
  kasumiMasks(tables: number, schedules: number, count0: number, count1: number, uplink: number, masks: number): void;
}

type ArrayType<T> = { new (buffer: ArrayBuffer, offset: number, length: number): T; BYTES_PER_ELEMENT: number };

let instance: Kernel | undefined;

/** Compiled on first use. */
export function kernel(): Kernel {
  if (!instance) {
    const text = atob(KERNEL_BASE64);
    const binary = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) binary[index] = text.charCodeAt(index);
    instance = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernel;
  }
  return instance;
}

/** A zeroed array in the kernel's memory, whose address is its `byteOffset`. It is never freed. */
export function kernelArray<T>(type: ArrayType<T>, length: number): T {
  const { allocate, memory } = kernel();
  return new type(memory.buffer, allocate(length * type.BYTES_PER_ELEMENT), length);
}

/** Copies values into the kernel's memory for good, and returns their address. */
export function copyToKernel(
  type: ArrayType<Int16Array | Int32Array | Float64Array>,
  values: ArrayLike<number>,
): number {
  const array = kernelArray(type, values.length);
  array.set(values);
  return array.byteOffset;
}

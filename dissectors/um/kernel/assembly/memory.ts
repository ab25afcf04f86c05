// The kernel's memory, which all its threads share. Nothing is collected: an object frees what it has made.

/** Throws. */
declare function outOfMemory(): void;

export const VECTOR = 16;
const PAGE_BITS = 16;
/** Blocks up to this size come in steps of a vector, and larger ones in powers of two. */
const SMALL_BLOCK: usize = 4096;
const SIZE_CLASSES = SMALL_BLOCK / VECTOR + 32;
/** A thread sees another's growth only some time later, so the main thread alone grows the memory, and keeps this free. */
const HEADROOM = 1 << 20;
/** Memory costs nothing until it is touched, but each step stops all threads. */
const GROWTH = 4 * HEADROOM;

// The allocator's words lie where no instance writes when it starts.
const LOCK: usize = (__heap_base + VECTOR - 1) & ~(VECTOR - 1);
/** Bytes that have been cut from the fresh memory, and bytes in use. */
const CUT = LOCK + 4;
const IN_USE = LOCK + 8;
/** By size class: the first free block, which holds the address of the next. */
const FREE_LISTS = LOCK + VECTOR;
const FRESH = FREE_LISTS + 4 * SIZE_CLASSES;

/** Every instance has its own. */
export declare const isMainThread: bool;

function blockSizeOf(size: usize): usize {
  return size <= SMALL_BLOCK ? (size + VECTOR - 1) & ~(VECTOR - 1) : usize(1) << (32 - clz(size - 1));
}

function freeListOf(blockSize: usize): usize {
  const sizeClass = blockSize <= SMALL_BLOCK ? blockSize / VECTOR : SMALL_BLOCK / VECTOR + ctz(blockSize);
  return FREE_LISTS + 4 * sizeClass;
}

function lock(): void {
  while (atomic.xchg<i32>(LOCK, 1) !== 0) continue;
}

function unlock(): void {
  atomic.store<i32>(LOCK, 0);
}

function freshBytesLeft(): isize {
  return (memory.size() << PAGE_BITS) - isize(FRESH + atomic.load<usize>(CUT));
}

/** A helper cannot grow the memory, so it gets a job, and starts it, only with more to spare than any job takes. */
export function hasRoomForJob(): bool {
  return freshBytesLeft() > HEADROOM / 2;
}

function cutFresh(blockSize: usize): usize {
  const isShort = isMainThread && freshBytesLeft() < isize(HEADROOM + blockSize);
  if (isShort && memory.grow(i32(GROWTH + blockSize) >> PAGE_BITS) < 0) outOfMemory();
  return FRESH + atomic.add<usize>(CUT, blockSize);
}

/** Zeroed, and aligned for vectors. */
export function allocate(size: usize): usize {
  const blockSize = blockSizeOf(size);
  const freeList = freeListOf(blockSize);
  lock();
  let block = load<usize>(freeList);
  if (block !== 0) store<usize>(freeList, load<usize>(block));
  unlock();
  if (block === 0) block = cutFresh(blockSize);
  else memory.fill(block, 0, size);
  atomic.add<usize>(IN_USE, blockSize);
  return block;
}

/** `size` is the one that was asked for. */
export function release(block: usize, size: usize): void {
  const blockSize = blockSizeOf(size);
  const freeList = freeListOf(blockSize);
  atomic.sub<usize>(IN_USE, blockSize);
  lock();
  store<usize>(block, load<usize>(freeList));
  store<usize>(freeList, block);
  unlock();
}

/** Undoes `new`. */
export function dispose<T>(object: T): void {
  release(changetype<usize>(object), offsetof<T>());
}

export function bytesInUse(): usize {
  return atomic.load<usize>(IN_USE);
}

/** Memory of this thread alone, to work in. It is never freed. */
export function scratch(size: usize): usize {
  return allocate(size);
}

/** An array, without a length or any check of it. */
@unmanaged
export class Values<T> {
  static of<T>(count: i32): Values<T> {
    return changetype<Values<T>>(allocate(count * sizeof<T>()));
  }

  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.address + index * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.address + index * sizeof<T>(), value);
  }

  free(count: i32): void {
    release(this.address, count * sizeof<T>());
  }
}

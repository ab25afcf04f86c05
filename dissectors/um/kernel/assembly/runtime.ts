// What the compiler calls for `new`.
import { allocate } from './memory';

// @global
export function __alloc(size: usize): usize {
  return allocate(size);
}

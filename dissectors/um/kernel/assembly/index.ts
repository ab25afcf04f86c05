// The kernel's exports. ../wasm.ts describes them to TypeScript.
export { a51Planes } from './a51';
export { kasumiMasks } from './kasumi';
export { follow } from './follow';
export { closestPattern, closestWord } from './patterns';
export { countMagnitudes, search, weighMagnitudes } from './search';
export { assembleSpeech } from './speech';

/** Zeroed memory, aligned for vectors, that is never given back. */
export function allocate(size: i32): usize {
  return heap.alloc(size);
}

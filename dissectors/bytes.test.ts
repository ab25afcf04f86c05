import { expect, it } from 'vitest';
import { viewOf } from './bytes';

it('gives each array its own view, in whatever order they take turns', () => {
  const buffer = Uint8Array.of(10, 11, 12, 13);
  const arrays = [0, 1, 2].map((start) => buffer.subarray(start));
  const turns = [0, 1, 0, 1, 2, 1, 0, 2, 2, 0];
  expect(turns.map((turn) => viewOf(arrays[turn]).getUint8(0))).toEqual(turns.map((turn) => 10 + turn));
  expect(viewOf(arrays[1])).toBe(viewOf(arrays[1]));
});

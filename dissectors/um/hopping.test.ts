import { expect, it } from 'vitest';
import { mobileAllocationIndex } from './hopping';
import { HYPERFRAME } from './multiframe';

// Recorded from libosmogsm 1.7.
it.each([
  [0, 1, 3, [1, 0, 2, 1, 0, 2, 1, 0, 2, 1, 0, 2]],
  [1, 0, 4, [0, 2, 0, 1, 0, 0, 0, 3, 3, 3, 0, 0]],
  [17, 2, 5, [0, 4, 4, 3, 0, 4, 4, 0, 4, 4, 3, 1]],
  [63, 9, 31, [30, 19, 14, 16, 28, 23, 15, 26, 21, 5, 19, 8]],
  [40, 63, 64, [51, 2, 36, 6, 59, 62, 27, 59, 27, 49, 4, 38]],
  [5, 0, 1, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]],
])('hops with HSN %i and MAIO %i over %i frequencies', (hsn, maio, count, expected) => {
  for (const first of [123_456, 123_456 + HYPERFRAME]) {
    expect(expected.map((_, step) => mobileAllocationIndex(first + 7919 * step, hsn, maio, count))).toEqual(expected);
  }
});

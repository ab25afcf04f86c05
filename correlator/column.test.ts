import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedIndices } from './column';

test('sortedIndices gives what a stable sort does', () => {
  const anyOrder = fc.array(fc.integer({ min: -4, max: 4 }), { maxLength: 40, size: 'max' });
  const nearlySorted = anyOrder.map((offsets) => offsets.map((offset, index) => offset + (index >> 1)));
  const property = fc.property(fc.oneof(anyOrder, nearlySorted), (values) => {
    const expected = [...values.keys()].sort((first, second) => values[first] - values[second]);
    expect([...sortedIndices(Int32Array.from(values))]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

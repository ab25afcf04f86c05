import { expect, test } from 'vitest';
import { confined, spanOf, zoomed } from './time-range';

test('zooming keeps the pivot in its place, also at the limit', () => {
  expect(zoomed({ from: 10, to: 20 }, 0.5, 12)).toEqual({ from: 11, to: 16 });
  const closest = zoomed({ from: 10, to: 20 }, 1e-9, 12);
  expect(spanOf(closest)).toBeCloseTo(0.08);
  expect((12 - closest.from) / spanOf(closest)).toBeCloseTo(0.2);
});

test('a range is moved inside its bounds before it is shortened', () => {
  const bounds = { from: 0, to: 10 };
  expect(confined({ from: 8, to: 12 }, bounds)).toEqual({ from: 6, to: 10 });
  expect(confined({ from: -5, to: 50 }, bounds)).toEqual(bounds);
});

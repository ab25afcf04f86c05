import { describe, expect, it } from 'vitest';
import { ScrollScale } from './scroll-scale';

describe('ten million rows', () => {
  const scale = new ScrollScale(10_000_000, 20, 250);

  it('fit in an element that a browser can lay out', () => {
    expect(scale.spacerHeight).toBeLessThan(2 ** 24);
  });

  it('end with the last row at the bottom, even if scrolling stops a little short', () => {
    expect(scale.topAt(scale.spacerHeight - 250.5) + scale.visibleRows).toBe(10_000_000);
    expect(scale.revealing(9_999_999, 0)).toBe(scale.lastTop);
  });

  it('move by one for the next row, and put a far one in the middle', () => {
    expect(scale.revealing(5_000_005, 5_000_000)).toBe(5_000_000);
    expect(scale.revealing(4_999_999, 5_000_000)).toBe(4_999_999);
    expect(scale.revealing(5_000_012, 5_000_000)).toBe(5_000_000.5);
    expect(scale.revealing(1000, 5_000_000)).toBe(994);
  });
});

it('scrolls a short list pixel for pixel', () => {
  expect(new ScrollScale(100, 20, 250).topAt(30)).toBeCloseTo(1.5);
  expect(new ScrollScale(3, 20, 250).revealing(2, 0)).toBe(0);
});

import { expect, it } from 'vitest';
import { RecentFrames } from './recent-frames';

function partWith(fingerprints = []) {
  return {
    fingerprints,
    twins: new Set(),
    visitNewFingerprints: (visitor) => fingerprints.splice(0).forEach((fingerprint) => visitor.visit(fingerprint)),
  };
}

it('makes twins of two parts with the same frames, though a thousand others begin between them', () => {
  // Sampled frames, whose slots all move when the table grows.
  const frames = [0x03e00400, 0x03e00800];
  const [first, second, other] = [partWith([...frames]), partWith(), partWith()];
  const recent = new RecentFrames();
  recent.update([first, second, other]);

  second.fingerprints.push(...frames);
  other.fingerprints.push(0x03e00c00, 0x03e01000);
  recent.update([first, second, other, ...Array.from({ length: 1000 }, () => partWith())]);
  expect([first.twins.has(second), second.twins.has(first), other.twins.size]).toEqual([true, true, 0]);
});

it('finds the shared frames wherever they lie in a long backlog', () => {
  const sampled = (from, count) => Array.from({ length: count }, (_, index) => (from + index) << 10);
  for (let before = 0; before < 200; before++) {
    const first = partWith([...sampled(1000, before), ...sampled(1, 2), ...sampled(2000, 70)]);
    const second = partWith(sampled(1, 2));
    new RecentFrames().update([first, second]);
    expect(second.twins.has(first), `after ${before} others`).toBe(true);
  }
});

it('makes no twins by frames that are not sampled, or that have no fingerprint', () => {
  const frames = [0x100, 0, 0x200, 0x300, 0, 0x500, 0x400];
  const [first, second] = [partWith([...frames]), partWith([...frames])];
  new RecentFrames().update([first, second]);
  expect(first.twins.size).toBe(0);
});

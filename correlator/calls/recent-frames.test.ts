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

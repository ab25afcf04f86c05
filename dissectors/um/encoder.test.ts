import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { ChannelEncoder } from './encoder';

const PAYLOAD = Uint8Array.from({ length: 31 }, (_, index) => 37 * index + 11);

function digestOf(rate, lay) {
  const encoder = new ChannelEncoder({ rate, timeslot: 0, subchannel: 0, trainingSequence: 3 });
  lay(encoder);
  const bits = Buffer.concat(encoder.bursts().map((burst) => burst.bits));
  return createHash('sha256').update(bits).digest('hex').slice(0, 12);
}

// The digests are of the bursts that libosmocoding 1.7 makes of the same frames.
describe('the encoder agrees with libosmocoding', () => {
  it.each([
    ['full', 0, '60ee1780cf49'],
    ['full', 1, '1bc1370a429d'],
    ['full', 2, '9542e8f33e0a'],
    ['full', 3, '14ed448c79c0'],
    ['full', 4, '8c29a49766b2'],
    ['full', 5, '3fba990ab1f2'],
    ['full', 6, '0040377e5120'],
    ['full', 7, '3edee43d1136'],
    ['half', 0, 'dc377281a0dd'],
    ['half', 1, 'fe9567c9896b'],
    ['half', 2, '2a144d970420'],
    ['half', 3, '2ca82abd4471'],
    ['half', 4, 'a791289dcabc'],
    ['half', 5, 'd61277589dc3'],
  ])('on %s-rate speech in mode %i', (rate, mode, digest) => {
    expect(digestOf(rate, (encoder) => encoder.speech(0, mode, PAYLOAD, mode % 4))).toBe(digest);
  });

  it.each([
    ['full', '96040ae23861'],
    ['half', '23c624a0e9ca'],
  ])('on a %s-rate FACCH', (rate, digest) => {
    expect(digestOf(rate, (encoder) => encoder.facch(0, PAYLOAD))).toBe(digest);
  });

  it('on a SACCH block', () => {
    expect(digestOf('full', (encoder) => encoder.sacch(0, PAYLOAD))).toBe('96772afac0bb');
  });
});

it('refuses a mode that half rate cannot carry', () => {
  expect(() => digestOf('half', (encoder) => encoder.speech(0, 7, PAYLOAD, 0))).toThrow('frame type 7');
});

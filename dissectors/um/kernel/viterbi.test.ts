import { describe, expect, it } from 'vitest';
import { unpackBits } from '../coding/bits';
import { COMFORT_NOISE_CODE, CONTROL_CODE, convolve, SPEECH_CODINGS } from '../coding/codes';
import { interleavingOf } from '../coding/interleaving';
import { STORED_BURST } from '../geometry';
import { plainViterbi } from '../testing/plain-viterbi';
import { TrellisProbe } from '../testing/probes';
import { Random } from '../testing/random';
import { MAGNITUDES } from './exchange';
import { trellisOf } from './tables/trellis';

const CODES = [
  ...['full', 'half'].flatMap((rate) =>
    SPEECH_CODINGS[rate].map(({ code }, mode) => ({ name: `mode ${mode}`, rate, code })),
  ),
  { name: 'FACCH', rate: 'full', code: CONTROL_CODE },
  { name: 'comfort noise', rate: 'half', code: COMFORT_NOISE_CODE },
];
const SQUARES = Float64Array.from({ length: MAGNITUDES }, (_, magnitude) => magnitude ** 2);

describe.each(CODES)('$name at $rate rate', ({ rate, code }) => {
  const random = new Random(code.inputBits);
  const positions = interleavingOf(rate).speech;
  const trellis = trellisOf(code, positions);
  const shift = rate === 'half' ? STORED_BURST : 0;
  const decoder = new TrellisProbe(trellis, shift);
  const { window } = decoder;
  const input = random.bits(code.inputBits);
  const sent = convolve(code, input);
  const fill = (softOf) => sent.forEach((bit, index) => (window[positions[index] + shift] = softOf(bit)));

  it('follows a block without errors, and no other', () => {
    fill((bit) => (bit ? -1 : 1));
    expect(decoder.follow()).toBe(true);
    expect(unpackBits(decoder.outcome.data, code.inputBits)).toEqual(input);
    expect(decoder.outcome).toMatchObject({ errors: 0, observed: sent.length });
    for (const position of positions.subarray(0, sent.length)) {
      window[position + shift] *= -1;
      expect(decoder.follow()).toBe(false);
      window[position + shift] *= -1;
    }
  });

  it.each([
    ['noisy', (bit) => 127 - random.soften(Uint8Array.of(bit), 0.9)[0]],
    ['extreme', (bit) => (bit ? -128 : 127)],
    ['random', () => (random.next() < 0.5 ? -128 : 127)],
    ['half missing', (bit) => (random.next() < 0.5 ? 0 : 50 - 100 * bit)],
  ])('searches %s soft bits as the plain decoder does', (_, softOf) => {
    fill(softOf);
    const { input: expected, errors, errorWeight } = plainViterbi(trellis, window, shift);
    decoder.search();
    expect([...unpackBits(decoder.outcome.data, trellis.steps)]).toEqual(expected);
    expect(decoder.outcome).toMatchObject({ errors, errorWeight });
    expect(decoder.outcome.burstErrors.reduce((sum, count) => sum + count)).toBe(errors);

    const soft = sent.reduce((all, _, index) => [...all, window[positions[index] + shift]], []);
    expect(decoder.outcome.observed).toBe(soft.filter(Boolean).length);
    expect(decoder.weigh(SQUARES)).toBe(soft.reduce((sum, value) => sum + value ** 2, 0));
  });
});

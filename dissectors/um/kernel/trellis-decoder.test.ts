import { describe, expect, it } from 'vitest';
import { STORED_BURST } from '../burst';
import { unpackBits } from '../coding/bits';
import { COMFORT_NOISE_CODE, CONTROL_CODE, convolve, SPEECH_CODINGS } from '../coding/codes';
import { interleavingOf } from '../coding/interleaving';
import { plainViterbi } from '../testing/plain-viterbi';
import { Random } from '../testing/random';
import { loadTrellis } from './load-trellis';
import { trellisOf, WINDOW_SIZE } from './trellis';
import { MAGNITUDES, TrellisDecoder } from './trellis-decoder';
import { copyToKernel, kernelArray } from './wasm';

const CODES = [
  ...['full', 'half'].flatMap((rate) =>
    SPEECH_CODINGS[rate].map(({ code }, mode) => ({ name: `mode ${mode}`, rate, code })),
  ),
  { name: 'FACCH', rate: 'full', code: CONTROL_CODE },
  { name: 'comfort noise', rate: 'half', code: COMFORT_NOISE_CODE },
];
const window = kernelArray(Int8Array, WINDOW_SIZE);
const decoder = new TrellisDecoder(window.byteOffset);
const squares = copyToKernel(
  Float64Array,
  Array.from({ length: MAGNITUDES }, (_, magnitude) => magnitude ** 2),
);

describe.each(CODES)('$name at $rate rate', ({ rate, code }) => {
  const random = new Random(code.inputBits);
  const positions = interleavingOf(rate).speech;
  const trellis = loadTrellis(trellisOf(code, positions));
  const shift = rate === 'half' ? STORED_BURST : 0;
  const input = random.bits(code.inputBits);
  const sent = convolve(code, input);
  const fill = (softOf) => sent.forEach((bit, index) => (window[positions[index] + shift] = softOf(bit)));

  it('follows a block without errors, and no other', () => {
    fill((bit) => (bit ? -1 : 1));
    expect(decoder.follow(trellis, shift)).toBe(true);
    expect(unpackBits(decoder.data, code.inputBits)).toEqual(input);
    expect(decoder).toMatchObject({ errors: 0, observed: sent.length });
    for (const position of positions.subarray(0, sent.length)) {
      window[position + shift] *= -1;
      expect(decoder.follow(trellis, shift)).toBe(false);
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
    decoder.search(trellis, shift);
    expect([...unpackBits(decoder.data, trellis.steps)]).toEqual(expected);
    expect([decoder.errors, decoder.errorWeight]).toEqual([errors, errorWeight]);
    expect(new Uint8Array(decoder.burstErrors.slice().buffer).reduce((sum, count) => sum + count)).toBe(errors);

    const soft = sent.reduce((all, _, index) => [...all, window[positions[index] + shift]], []);
    expect(decoder.observed).toBe(soft.filter(Boolean).length);
    decoder.countMagnitudes(trellis);
    expect(decoder.weighMagnitudes(squares)).toBe(soft.reduce((sum, value) => sum + value ** 2, 0));
  });
});

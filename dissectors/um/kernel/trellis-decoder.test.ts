import { describe, expect, it } from 'vitest';
import { STORED_BURST } from '../burst';
import { unpackBits } from '../coding/bits';
import { COMFORT_NOISE_CODE, CONTROL_CODE, convolve, SPEECH_CODINGS } from '../coding/codes';
import { interleavingOf } from '../coding/interleaving';
import { plainViterbi } from '../testing/plain-viterbi';
import { Random } from '../testing/random';
import { trellisOf } from './trellis';
import { loadTrellis, TrellisDecoder } from './trellis-decoder';

const CODES = [
  ...['full', 'half'].flatMap((rate) =>
    SPEECH_CODINGS[rate].map(({ code }, mode) => ({ name: `mode ${mode}`, rate, code })),
  ),
  { name: 'FACCH', rate: 'full', code: CONTROL_CODE },
  { name: 'comfort noise', rate: 'half', code: COMFORT_NOISE_CODE },
];
const decoder = new TrellisDecoder();

describe.each(CODES)('$name at $rate rate', ({ rate, code }) => {
  const random = new Random(code.inputBits);
  const positions = interleavingOf(rate).speech;
  const trellis = loadTrellis(trellisOf(code, positions));
  const shift = rate === 'half' ? STORED_BURST : 0;
  const input = random.bits(code.inputBits);
  const sent = convolve(code, input);
  const fill = (softOf) => sent.forEach((bit, index) => (decoder.window[positions[index] + shift] = softOf(bit)));

  it('follows a block without errors, and no other', () => {
    fill((bit) => (bit ? -1 : 1));
    expect(decoder.follow(trellis, shift)).toBe(true);
    expect(unpackBits(decoder.data, code.inputBits)).toEqual(input);
    expect(decoder).toMatchObject({ errors: 0, observed: sent.length });
    for (const position of positions.subarray(0, sent.length)) {
      decoder.window[position + shift] *= -1;
      expect(decoder.follow(trellis, shift)).toBe(false);
      decoder.window[position + shift] *= -1;
    }
  });

  it.each([
    ['noisy', (bit) => 127 - random.soften(Uint8Array.of(bit), 0.9)[0]],
    ['extreme', (bit) => (bit ? -128 : 127)],
    ['random', () => (random.next() < 0.5 ? -128 : 127)],
    ['half missing', (bit) => (random.next() < 0.5 ? 0 : 50 - 100 * bit)],
  ])('searches %s soft bits as the plain decoder does', (_, softOf) => {
    fill(softOf);
    const { input: expected, errors, errorWeight } = plainViterbi(trellis, decoder.window, shift);
    decoder.search(trellis, shift);
    expect([...unpackBits(decoder.data, trellis.steps)]).toEqual(expected);
    expect([decoder.errors, decoder.errorWeight]).toEqual([errors, errorWeight]);
  });
});

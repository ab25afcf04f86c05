import { describe, expect, it } from 'vitest';
import { encipher } from './encoder';
import { frameNumberOf } from './multiframe';
import { TestCall, times } from './testing/call';
import { Random } from './testing/random';
import { receive, TestReceiver, transcriptOf } from './testing/receive';

const SCRIPTS = {
  full: `onset+speech ${times(40, 'speech')} facch sid_first idle idle sid_update`,
  half: `onset+speech ${times(39, 'speech')} facch continuation sid_first_p1 sid_first_p2 idle sid_update continuation`,
};
const cipherOf = (algorithm, seed = 0) => ({ algorithm, key: new Random(seed).packedBits(algorithm === 4 ? 128 : 64) });
const CASES = [1, 3, 4].flatMap((algorithm) =>
  ['full', 'half'].flatMap((rate) => [true, false].map((uplink) => ({ algorithm, rate, uplink }))),
);

describe.each(CASES)('A5/$algorithm at $rate rate, uplink $uplink', ({ algorithm, rate, uplink }) => {
  const cipher = cipherOf(algorithm);
  const bursts = new TestCall(SCRIPTS[rate], { rate, mode: 5 }).bursts();
  const cipheredFrom = (period) =>
    bursts.map((burst) =>
      burst.frameNumber < frameNumberOf(period, rate, 0) ? burst : encipher(burst, cipher, uplink),
    );
  const link = { uplink, gaps: 'noise', noise: 0.3, settings: { rate, multiRate: null, cipher } };

  it.each([0, 10, 1000])('loses nothing when ciphering starts in period %i', (period) => {
    expect(transcriptOf(receive(cipheredFrom(period), link))).toBe(SCRIPTS[rate]);
  });

  it('finds the channel when only the key is given', () => {
    const settings = { rate: null, multiRate: null, cipher };
    expect(transcriptOf(receive(cipheredFrom(0), { ...link, settings }))).toBe(SCRIPTS[rate]);
  });
});

describe('keys', () => {
  const bursts = new TestCall(SCRIPTS.full, { rate: 'full' }).bursts();
  const settingsOf = (cipher) => ({ rate: 'full', multiRate: null, cipher });

  it.each([cipherOf(1, 1), cipherOf(2), { algorithm: 4, key: new Uint8Array(3) }])(
    'gives only bad frames with %o',
    (wrong) => {
      const ciphered = bursts.map((burst) => encipher(burst, cipherOf(1), true));
      const words = transcriptOf(receive(ciphered, { settings: settingsOf(wrong) })).split(' ');
      expect(new Set(words)).toEqual(new Set(['speech_bad', 'unknown']));
    },
  );

  it('keeps the old key until the new one starts', () => {
    const [old, next] = [cipherOf(1), cipherOf(3, 1)];
    const ciphered = bursts.map((burst, index) => encipher(burst, index < 80 ? old : next, true));
    const link = new TestReceiver({ settings: settingsOf(old), gaps: 'noise' }).send(ciphered.slice(0, 40));
    link.receiver.configure(0, settingsOf(next));
    expect(transcriptOf(link.send(ciphered.slice(40)).finish())).toBe(SCRIPTS.full);
  });
});

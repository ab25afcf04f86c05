import { describe, expect, it } from 'vitest';
import { storedPositionOf } from '../burst';
import { unpackBits } from '../coding/bits';
import { DATA_BITS, STORED_BURST } from '../geometry';
import { HYPERFRAME } from '../multiframe';
import { kernelKeystream } from '../testing/probes';
import { Random } from '../testing/random';
import { countOf, keystreamOf } from './keystream';

const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'));

describe('keystreamOf', () => {
  // A5/1: the vector published with Briceno, Goldberg and Wagner's description, whose key octets are in the opposite
  // order. A5/3 and A5/4: test sets of TS 55.217 and TS 55.218.
  it.each([
    [1, 'EFCDAB8967452312', 0x134, '534EAA582FE8151AB6E1855A728C00', '24FD35A35D5FB6526D32F906DF1AC0'],
    [3, '2BD6459F82C5BC00', 0x24f20f, '889EEAAF9ED1BA1ABBD8436232E440', '5CA3406AA244CF69CF047AADA2DF40'],
    [3, '952C49104881FF48', 0x061272, 'FB4D5FBCEE13A33389285686E9A5C0', '25090378E0540457C57E367662E440'],
    [3, 'EFA8B2229E720C2A', 0x33fd3f, '0E4015755A336469C3DD8680E30340', '6F10669E2B4E18B042431A28E47F80'],
    [
      4,
      '3D43C388C9581E337FF1F97EB5C1F85E',
      0x35d2cf,
      'A2FE3034B6B22CC4E33C7090BEC340',
      '170D7497432FF897B91BE8AECBA880',
    ],
    [
      4,
      'A4496A64DF4F399F3B4506814A3E07A1',
      0x212777,
      '89CDEE360DF9110281BCF57755A040',
      '33822C0C779598C9CBFC49183AF7C0',
    ],
  ])('A5/%i with key %s', (algorithm, key, count, downlink, uplink) => {
    const cipher = { algorithm, key: bytesOf(key) };
    expect(keystreamOf(cipher, count, false)).toEqual(unpackBits(bytesOf(downlink), DATA_BITS));
    expect(keystreamOf(cipher, count, true)).toEqual(unpackBits(bytesOf(uplink), DATA_BITS));
  });

  it('names a cipher that it does not have', () => {
    expect(() => keystreamOf({ algorithm: 2, key: new Uint8Array(8) }, 0, true)).toThrow('A5/2');
  });
});

describe.each([1, 3, 4])("the kernel's A5/%i", (algorithm) => {
  it.each([true, false])('equals the plain one across the end of the hyperframe (uplink %s)', (uplink) => {
    const cipher = { algorithm, key: new Random(algorithm).packedBits(algorithm === 4 ? 128 : 64) };
    const keystreamAt = kernelKeystream(cipher, uplink);
    for (let step = 0; step < 300; step++) {
      const frameNumber = HYPERFRAME - 150 + (step & ~3) + [0, 2, 1, 3][step & 3];
      const expected = new Uint8Array(STORED_BURST);
      keystreamOf(cipher, countOf(frameNumber), uplink).forEach(
        (bit, index) => (expected[storedPositionOf(index)] = -bit),
      );
      expect(keystreamAt(frameNumber).join()).toBe(expected.join());
    }
  });
});

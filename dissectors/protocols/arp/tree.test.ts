import { expect, it } from 'vitest';
import { dissect } from '../../testing/dissect';
import { ethernet } from '../../testing/packets';

it('describes a header at which the walk ends', () => {
  const request = ethernet(0x0806, '0001 0800 06 04 0001 020000000001 0a000001 000000000000 0a000002');
  expect(dissect([request]).describe(1)).toMatchObject({ protocol: 'ARP', info: 'request 10.0.0.1 → 10.0.0.2' });
});

import { expect, test } from 'vitest';
import { join } from '../../testing/packets';
import { decodeChannelSequence, decodeFrequencyList, decodeMobileAllocation } from './frequencies';

// Random cell channel descriptions, with the ARFCNs that tshark 4.0 gives for them.
test.each([
  [
    'bitmap 0',
    '07e99f72491900000000000000000000',
    '81 84 85 89 92 95 98 101 102 103 105 106 107 108 109 112 113 116 118 119 120 121 122 123',
  ],
  ['range 1024', '8791e9239e831bedc4960fe81bfd78be', '0 32 58 209 215 299 362 467 574 601 612 614 733 736 867 913 960'],
  [
    'range 512',
    '88ea5cb5f252b20a409c353f458732f2',
    '468 472 528 544 556 663 705 706 758 778 797 802 809 838 878 931 945 961',
  ],
  [
    'range 256',
    '8abb6f50e4d8fa8c10c5ad2fc425b7c9',
    '374 378 398 403 422 430 447 455 461 463 474 496 511 522 524 543 548 569 583 586 596 628',
  ],
  [
    'range 128',
    '8d3d773b449d62ccfc5e44769f43643b',
    '634 637 644 649 653 664 667 677 678 680 684 702 703 710 713 714 718 739 743 747 748 753',
  ],
  [
    'variable bitmap',
    '8e1d4eff9b0a00000000000000000000',
    '58 59 62 63 64 66 67 68 69 70 71 72 73 74 77 78 80 81 86 88',
  ],
])('a frequency list in %s', (_, list, arfcns) => {
  expect(decodeFrequencyList(join(list)).join(' ')).toBe(arfcns);
});

test('a channel sequence skips 15 channels for a step of 0', () => {
  expect(decodeChannelSequence(join('0a 20 10'))).toEqual([10, 12, 28]);
});

test('a mobile allocation counts ARFCN 0 last, and needs a cell that is large enough', () => {
  expect(decodeMobileAllocation(join('05'), [0, 10, 20])).toEqual([0, 10]);
  expect(decodeMobileAllocation(join('09'), [0, 10, 20])).toBeNull();
  expect(decodeMobileAllocation(join('01'), null)).toBeNull();
});

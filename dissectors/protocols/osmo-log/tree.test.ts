import { expect, test } from 'vitest';
import { logFrame } from '../../../samples/builder/log';
import { dissect } from '../../testing/dissect';
import { datagram } from '../../testing/packets';

const RECORDED = [
  '020410000000000000000000000000006b26f2a4000993e44f736d6f42545300000000000000000000004b32010000004c315000000000',
  '00000000000000000073636865645f6c6368616e5f746368662e630000000000000000000000000000000000aa3035303938392f33382f',
  '30332f34302f343520286274733d302c7472783d302c74733d3129205443482f463a20526563656976656420414d522044545820667261',
  '6d65202872633d302c2042455220302f323238293a204146535f4f4e5345540a',
];
const describeLine = (text: string) => dissect([logFrame('10.0.0.1', 0, text)]).describe(1);

test('a message of the real osmo-bts-trx has a row', () => {
  const result = dissect([datagram('127.0.0.1:40000', '127.0.0.1:4729', RECORDED)]).describe(1);
  expect(result).toMatchObject({ protocol: 'GSMTAP log', malformed: false });
  expect(result.info).toMatch(/^L1P DEBUG: \d+\/.* TCH\/F: Received AMR DTX frame .* AFS_ONSET$/);
});

test.each([
  ['Kc 0123456789abcdef set', 'Kc [hidden] set'],
  ['key=01 23 45 67 89 ab cd ef, ALG=1', 'key=[hidden], ALG=1'],
  ['subscr(IMSI-001010000000017:MSISDN-4711:TMSI-0x1f390b20)', 'subscr(IMSI-[hidden]:MSISDN-[hidden]:TMSI-[hidden])'],
  [
    '104000/78/00/11/12 Rx PH-DATA.ind FACCH/F (hL2 000200bb): 01 20 35 05 19 08 09 10 10 , Meas',
    '(hL2 000200bb): [hidden] , Meas',
  ],
  ['a \x1b[2J b', 'a \\x1b[2J b'],
])('%s is shown as %s', (text, shown) => {
  expect(describeLine(text).info).toContain(shown);
});

test('the bytes of a key are hidden too', () => {
  expect(describeLine('Kc 0123456789abcdef').secrets).toMatchObject([{ length: 16 }]);
});

test('a message that ends in its header is malformed', () => {
  const frame = datagram('10.0.0.1:4000', '10.0.0.2:4729', `020410${'00'.repeat(13 + 40)}`);
  expect(dissect([frame]).describe(1).malformed).toBe(true);
});

import { expect, test, vi } from 'vitest';
import type { CallReport } from '../schema';
import { findCalls } from './find-calls';

function callAt(call: number, time: string, facts: Partial<CallReport>): CallReport {
  const empty = {
    subscribers: [],
    sipParties: null,
    ending: null,
    severity: null,
    cost: {},
    causes: [],
    addresses: [],
  };
  return { call, start: 0, end: 40, at: `2023-11-14T${time}.000Z`, channels: [`trx0-ts${call}#1`], ...empty, ...facts };
}

const MOBILE = { imsi: '001011234567890', tmsi: '0x1f390b20', imei: '0010200245378901', number: '447700900622' };
const UNKNOWN = { imsi: null, tmsi: null, imei: null };
const CALLS = [
  callAt(1, '22:13:22', { subscribers: [MOBILE] }),
  callAt(2, '22:50:00', { subscribers: [{ ...UNKNOWN, number: '447700900622' }] }),
  callAt(3, '22:12:30', { subscribers: [{ ...UNKNOWN, number: '07700900111' }] }),
  callAt(4, '23:59:50', { sipParties: { from: 'Desk', to: '204' }, ending: 'dropped', addresses: ['192.0.2.12'] }),
];

const found = (text: string) => findCalls(CALLS, text).map(({ call }) => call);

test.each<[string, number[]]>([
  ['', [1, 2, 3, 4]],
  ['+44 7700 900622', [1, 2]],
  ['0044 7700-900622', [1, 2]],
  ['+44 (0) 7700 900622', [1, 2]],
  ['07700 900622', [1, 2]],
  ['\u202a＋４４\u00a07700\u2011900622\u202c', [1, 2]],
  ['+44 7700 900111', [3]],
  ['+44 7700 900623', []],
  ['IMSI: 001 01 1234567890', [1]],
  ['00-102002-453789-7', [1]],
  ['0x1F390B20', [1]],
  ['TAC 00102002', [1]],
  ['22:13', [1, 3]],
  ['10:13 pm', [1, 3]],
  ['22:13:30', [1]],
  ['2023-11-14 22:50', [2]],
  ['00:00', [4]],
  ['the call to +44 7700 900622 at about 22:13', [1]],
  ['07700900622 at 22:45', [2]],
  ['07700900622 at 03:00', []],
  ['the call to +44 7700 900622 at about 22:13 was bad', [1]],
  ['Mrs Jones rang 07700 900622 and heard nothing.', [1, 2]],
  ['07700 900622 22.13', [1]],
  ['14/11/2023 22:13 07700900622', [1]],
  ['BTS 192.0.2.12', [4]],
  ['192.0.2.1', []],
  ['call 3', [3]],
  ['#2', [2]],
  ['trx0-ts2#1', [2]],
  ['desk', [4]],
  ['204', [4]],
  ['dropped', [4]],
])('"%s"', (text, calls) => expect(found(text)).toEqual(calls));

test('a time that fits no call in UTC is taken as local time', () => {
  const offset = vi.spyOn(Date.prototype, 'getTimezoneOffset').mockReturnValue(-120);
  expect(found('00:50')).toEqual([2]);
  offset.mockRestore();
});

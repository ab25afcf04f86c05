import { expect, test } from 'vitest';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { evenHalf, oddHalf } from './halves';

const { Speech, Idle, SidFirst, SidFirstP1, SidFirstP2, SidUpdate, Continuation, Facch } = FrameKind;

/** "even / odd" for each period; a half of a frame that began earlier says how much earlier. */
function chart(rate, kinds, leadIns = {}) {
  const cells = { kinds: Uint8Array.from(kinds), flags: Uint16Array.from(kinds, (_, cell) => leadIns[cell] ?? 0) };
  const name = (half, cell) => (half ? `${half.label}${half.cell - cell || ''}` : 'off');
  return kinds.map((_, cell) => `${name(evenHalf(cells, cell), cell)} / ${name(oddHalf(cells, cell, rate), cell)}`);
}

test('full rate: SID_FIRST has no second half, and SID_UPDATE fills its bursts', () => {
  expect(
    chart('full', [Speech, SidFirst, Idle, Idle, SidUpdate, Speech], { 0: LeadIn.Onset, 5: LeadIn.Onset }),
  ).toEqual([
    'speech / ONSET',
    'SID_FIRST / speech-1',
    'off / off',
    'off / off',
    'SID_UPDATE / SID_UPDATE',
    'speech / ONSET',
  ]);
});

test('half rate: P1 ends beside P2, and an inhibit takes the place of the rest of a SID', () => {
  const kinds = [Speech, SidFirstP1, SidFirstP2, Idle, SidUpdate, Continuation, SidUpdate, Speech];
  expect(chart('half', kinds, { 7: LeadIn.SidUpdateInh }).slice(1)).toEqual([
    'SID_FIRST_P1 / speech-1',
    'SID_FIRST_P2 / SID_FIRST_P1-1',
    'off / off',
    'SID_UPDATE / SID_UPDATE',
    'SID_UPDATE-1 / SID_UPDATE-1',
    'SID_UPDATE / SID_UPDATE',
    'speech / SID_UPDATE_INH',
  ]);
});

test('a half-rate FACCH spreads over three periods', () => {
  expect(chart('half', [Speech, Facch, Continuation, Speech]).slice(1)).toEqual([
    'FACCH / speech-1',
    'FACCH-1 / FACCH-1',
    'speech / FACCH-2',
  ]);
});

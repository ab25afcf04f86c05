import { expect, test } from 'vitest';
import { lose } from '../../samples/builder/faults';
import { listCalls } from '../report/calls/list-calls';
import { openCalls } from '../export/testing/open';
import { FIRST_ORDER, orderAfterClick, sortedCalls } from './call-columns';
import { Damage, stripsOf } from './strips';

const grid = { from: 0, step: 2, columns: 10 };
const call = { rate: 'full', sources: ['rsl', 'rtp'], uplink: 'talk 360', downlink: 'talk 360' };
const many = Array.from({ length: 20 }, (_, index) => 220 + 3 * index);
const open = await openCalls(
  { ...call, trx: 0 },
  { ...call, trx: 1 },
  { ...call, trx: 1, timeslot: 3, start: 504, faults: { uplinkRtp: lose(50, ...many) } },
);
const lossy = open.analysis.findings[0].channel.call;

test('a strip shows when its TRX had calls, and how much of them was damaged', () => {
  const [clean, damaged] = stripsOf(open.analysis, { grid, calls: null, cause: null });
  const { NoCall, Clean, Slight, Severe } = Damage;
  expect([clean.name, damaged.name]).toEqual(['192.0.2.10 TRX 0', '192.0.2.10 TRX 1']);
  expect([...clean.damage.slice(0, 6)]).toEqual([Clean, Clean, Clean, Clean, NoCall, NoCall]);
  expect([...damaged.damage.slice(5, 9)]).toEqual([Slight, Clean, Severe, Clean]);
  expect(damaged.worstCalls[7]).toBe(lossy);
  expect([clean.seconds, damaged.seconds]).toEqual([0, 0.42]);
});

test('narrowed to a call, the other TRXs keep their rows, empty', () => {
  const [other, own] = stripsOf(open.analysis, { grid, calls: [lossy], cause: null });
  expect(new Set(other.damage)).toEqual(new Set([Damage.NoCall]));
  expect(new Set(own.worstCalls)).toEqual(new Set([0, lossy]));
});

test('a direction that dies is drawn for as long as it is dead', async () => {
  const { analysis } = await openCalls({
    ...call,
    uplink: 'talk 900',
    downlink: 'talk 900',
    faults: { downlinkRtp: (packets) => packets.splice(200) },
  });
  const [{ damage }] = stripsOf(analysis, { grid, calls: null, cause: null });
  expect([damage[1], damage[3], damage[7]]).toEqual([Damage.Clean, Damage.Severe, Damage.Severe]);
});

test('calls without a value come last in both directions', () => {
  const up = orderAfterClick(FIRST_ORDER, 'severity');
  const down = orderAfterClick(up, 'severity');
  expect([up.isDescending, down.isDescending]).toEqual([false, true]);
  for (const order of [up, down]) expect(sortedCalls(listCalls(open).toReversed(), order)[0].call).toBe(lossy);
});

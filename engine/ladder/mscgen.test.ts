import { expect, test } from 'vitest';
import { mscgenText } from './mscgen';
import type { Arrow, Ladder } from './types';

const arrow = (lane: Arrow['lane'], label: string, more: Partial<Arrow>): Arrow => ({
  ...{ lane, label, towards: 'MGW', detail: '', colour: 'kind-speech', observed: false, packet: null },
  ...more,
});

function ladderTitled(title: string): Ladder {
  const observed = [
    arrow('air', '4 bursts suppressed', { absent: true, observed: true }),
    arrow('phy', 'PH-DATA.req', { detail: 'Amr (N−1)', towards: 'MS' }),
    arrow('rtp', 'RTP SID_FIRST', { observed: true, packet: 7 }),
  ];
  const step = { period: 3, time: 0.06, frameNumber: 13, scenario: null, observed, expected: null, marked: [] };
  return { title, hasExpected: false, notes: [], rows: [{ type: 'step', ...step }] };
}

test('observed arrows are solid, inferred ones dotted and suppressed bursts lost', () => {
  const lines = mscgenText([ladderTitled('TS2')])
    .replace(/, (line|text)colour="#\w+"/g, '')
    .split('\n');
  expect(lines).toEqual([
    'msc {',
    '  width=1150;',
    '  ms [label="MS"], phy [label="BTS-PHY"], bts [label="BTS"], mgw [label="MGW"];',
    '  ms box mgw [label="TS2"];',
    '  --- [label="0.060 s, FN 13"];',
    '  ms -x phy [label="4 bursts suppressed"];',
    '  bts >> phy [label="PH-DATA.req\\nGsmL1_TchPlType_Amr (N-1)"];',
    '  bts => mgw [label="RTP SID_FIRST #7"];',
    '}',
    '',
  ]);
});

test('a title cannot end its label', () => {
  const text = mscgenText([ladderTitled('a\\", url="x"];\n ms => mgw [label="é\\')]);
  expect(text).toContain(`  ms box mgw [label="a/', url='x'];  ms => mgw [label='?/"];\n`);
});

import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import { isBad } from '../../correlator/kinds';
import { EntryFlag } from '../../correlator/track';
import { capitalised, listText } from '../../correlator/phrases';
import { FrameKind, KIND_LABELS, LEAD_IN_LABELS, LeadIn } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { TAP_NAMES } from '../../engine/drawing/names';
import { WHY_ESTIMATED } from '../../engine/estimated-distance';
import { frameNumberOn } from '../../engine/frame-number';
import type { Cells, Link } from '../../engine/timeline/cells';
import type { Fact } from '../controls/Facts';
import { capture } from '../state/capture';

import { frameStartOf } from './cell-geometry';
import { burstCountOf } from './draw-bursts';
import { evenHalf, oddHalf } from './halves';
import type { CellHit } from './hit';
import type { TrackRow } from './layout';
import { timeText } from '../state/time-text';

const REMARKS: [EntryFlag, string][] = [
  [EntryFlag.Marker, 'marker bit set'],
  [EntryFlag.Inhibited, 'cancelled by an inhibit'],
  [EntryFlag.Inferred, 'inferred, not observed'],
  [EntryFlag.Dummy, 'dummy bursts'],
  [EntryFlag.Bundled, 'not the first frame of its packet'],
  [EntryFlag.IndexBeyondSet, 'mode index beyond the codec set'],
];

function titleOf({ track }: TrackRow, cells: Cells, cell: number): string {
  if (cells.flags[cell] & EntryFlag.AfterLoss) return 'Packet lost';
  const kind: FrameKind = cells.kinds[frameStartOf(cells, cell)];
  const mode = kind === FrameKind.Speech && codecOf(track.codec).modeNames[cells.modes[cell]];
  const leadIn = LEAD_IN_LABELS[cells.flags[cell] & EntryFlag.LeadInMask];
  return capitalised(`${leadIn ? `${leadIn} and ` : ''}${KIND_LABELS[kind]}${mode ? `, ${mode} kbit/s` : ''}`);
}

function burstFacts(row: TrackRow, { cells, cell, burst }: CellHit): Fact[] {
  if (!cells.bursts) return [];
  const { packets, levels, errors } = cells.bursts;
  const all = Array.from({ length: burstCountOf(row) }, (_, index) => index);
  const recorded = (burst === null ? all : [burst])
    .map((index) => cell * BURSTS_PER_ENTRY + index)
    .filter((index) => packets[index] !== 0);
  const measured = recorded.map((index) => levels[index]).filter((level) => level !== 0);
  const even = evenHalf(cells, cell);
  const odd = oddHalf(cells, cell, row.channel.rate);
  // Errors are counted against the decoded frame, so a bad frame has no count.
  const isDecoded = [even, odd].some((half) => half && !isBad(cells.kinds[half.cell]));
  return [
    ['Burst', burst !== null && `${burst + 1} of ${all.length}${recorded.length === 0 ? ', not in the capture' : ''}`],
    ['Even bits', burst !== null && even?.label],
    ['Odd bits', burst !== null && odd && (odd.cell < cell ? `rest of the ${odd.label} before` : odd.label)],
    [
      'Level',
      measured.length > 0 && `${Math.round(measured.reduce((sum, level) => sum + level) / measured.length)} dBm`,
    ],
    ['Bit errors', recorded.length > 0 && isDecoded && recorded.reduce((sum, index) => sum + errors[index], 0)],
  ];
}

function delayFact(link: Link, cell: number): Fact {
  const tap = TAP_NAMES[capture.value?.tracks[link.track].tap ?? 'air'];
  const delay = `${(link.delays[cell] * 1000).toFixed(1)} ms ${link.downstream ? 'to' : 'from'} ${tap}`;
  const name = link.downstream ? 'Delay' : 'Delayed';
  return [name, !Number.isNaN(link.times[cell]) && (link.estimated ? `about ${delay} (estimated)` : delay)];
}

function dueText({ expected, firstPeriod, kinds }: Cells, cell: number): string {
  const names = expected
    .filter(({ period }) => period === firstPeriod + cell)
    .flatMap(({ kind, leadIn, marker }) => [
      kind !== undefined && kind !== kinds[cell] && KIND_LABELS[kind],
      LEAD_IN_LABELS[leadIn ?? LeadIn.None],
      marker !== undefined && (marker ? 'marker bit' : 'no marker bit'),
    ]);
  return listText([...new Set(names.filter((name) => typeof name === 'string'))]);
}

/** All that is known of one period, or of one of its bursts. */
export function describeFrame(row: TrackRow, hit: CellHit): { title: string; facts: Fact[] } {
  const { cells, cell, burst, packet } = hit;
  const period = cells.firstPeriod + cell;
  const remarks = REMARKS.filter(([flag]) => cells.flags[cell] & flag).map(([, remark]) => remark);
  const { hasExactDistances } = row.track;
  if (!hasExactDistances) remarks.push(`${WHY_ESTIMATED}: placed by arrival time`);
  const stretch = cells.stretches.find((one) => one.period <= period && period <= one.lastPeriod);
  const facts: Fact[] = [
    ['Time', `${hasExactDistances ? '' : 'about '}${timeText(cells.times[cell])}`],
    ['Frame number', row.track.hasFrameNumbers && row.channel.rate && frameNumberOn(row.channel, period, burst ?? 0)],
    ['Packet', packet || null],
    ...burstFacts(row, hit),
    ...cells.links.map((link) => delayFact(link, frameStartOf(cells, cell))),
    ['Scenario', stretch?.label],
    ['Note', capitalised(remarks.join('; '))],
    ['Expected', dueText(cells, cell)],
  ];
  return { title: titleOf(row, cells, cell), facts };
}

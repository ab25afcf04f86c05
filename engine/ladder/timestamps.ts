// The RTP timestamps round a timestamp fault, as sent and as they should be. Tracks keep none, so packets are read again.
import type { Analysis, Finding } from '../../correlator/model';
import type { RuleId } from '../../correlator/catalog/rules';
import { EntryFlag } from '../../correlator/track';
import { Dissector } from '../../dissectors/dissector';
import { codecOf } from '../../dissectors/known-codecs';
import { fragmentsOf, sinkOf } from '../packets/reread';
import type { OpenCapture } from '../types';
import type { Cell } from './cells';
import { type Extent, extentOfFault } from './extent';
import type { LadderSubject, Stamp } from './types';

const TIMESTAMP_RULES: readonly RuleId[] = ['rtp-timestamp', 'rtp-clock-drift'];
/** An uplink's first row shows the packet before the extent, and that packet's step needs one more. */
const ENTRIES_BEFORE = 2;
/** No ladder has more rows. */
const MOST_ENTRIES = 5000;

export interface TimedAnalysis extends Analysis {
  /** By packet. A ladder shows those that are here. */
  readonly timestamps?: ReadonlyMap<number, number>;
}

/** By packet. */
export type Stamps = ReadonlyMap<number, { readonly observed: Stamp; readonly expected: Stamp }>;

export function isTimestampFault({ rule }: Finding): boolean {
  return TIMESTAMP_RULES.includes(rule);
}

/** The first entry of each packet: a packet's timestamp is that of its first frame. */
function entriesIn({ track, first, last }: Extent): number[] {
  const start = Math.max(0, track.indexFrom(first) - ENTRIES_BEFORE);
  const count = Math.min(track.indexFrom(last + 1) + 1, track.length) - start;
  const entries = Array.from({ length: Math.min(count, MOST_ENTRIES) }, (_, step) => start + step);
  return entries.filter((entry) => entry === 0 || track.packets[entry] !== track.packets[entry - 1]);
}

/** The analysis, with the timestamps that the ladders of these subjects show. */
export async function withTimestamps(open: OpenCapture, subjects: readonly LadderSubject[]): Promise<TimedAnalysis> {
  const { analysis } = open;
  const packets = subjects
    .flatMap((subject) => ('finding' in subject ? extentOfFault(analysis, subject) : []))
    .filter(({ fault }) => fault && isTimestampFault(fault.finding))
    .flatMap((extent) => entriesIn(extent).map((entry) => extent.track.packets[entry]));
  if (packets.length === 0) return analysis;

  const timestamps = new Map<number, number>();
  const sink = sinkOf({ rtp: ({ packet, timestamp }) => void timestamps.set(packet, timestamp >>> 0) });
  const dissector = new Dissector(sink, open.options.ports);
  const numbers = new Set(packets.flatMap((packet) => [packet, ...fragmentsOf(open, packet)]));
  await open.packets.scan(Uint32Array.from(numbers).sort(), (packet) => dissector.dissect(packet));
  return { ...analysis, timestamps };
}

/** `truePeriodOf` places an entry by a clock other than its timestamp. The first timestamp is taken to be right. */
export function stampsIn(
  extent: Extent,
  timestamps: TimedAnalysis['timestamps'],
  truePeriodOf: (entry: number) => number,
): Stamps {
  const { track } = extent;
  const { ticksPerFrame } = codecOf(track.codec);
  const stamps = new Map<number, { observed: Stamp; expected: Stamp }>();
  let previous: { period: number; sent: number; due: number } | null = null;
  for (const entry of entriesIn(extent)) {
    const sent = timestamps?.get(track.packets[entry]);
    if (sent === undefined) continue;
    const period = truePeriodOf(entry);
    let observed: Stamp = { value: sent, step: null };
    let expected = observed;
    // A new stream starts at any timestamp.
    if (previous && !track.has(entry, EntryFlag.AfterEdge)) {
      const step = Math.max(1, period - previous.period) * ticksPerFrame;
      observed = { value: sent, step: (sent - previous.sent) | 0 };
      expected = { value: (previous.due + step) >>> 0, step };
    }
    stamps.set(track.packets[entry], { observed, expected });
    previous = { period, sent, due: expected.value };
  }
  return stamps;
}

/** A cell whose expected timestamp is not the one that was sent no longer stands for its packet. */
export function stamped(cells: readonly Cell[], stamps: Stamps, chart: 'observed' | 'expected'): Cell[] {
  return cells.map((cell, position) => {
    const pair = cell.packet === cells[position - 1]?.packet ? undefined : stamps.get(cell.packet ?? 0);
    if (!pair) return cell;
    const stamp = pair[chart];
    return stamp.value === pair.observed.value ? { ...cell, stamp } : { ...cell, stamp, observed: false, packet: 0 };
  });
}

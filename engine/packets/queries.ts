import type { Task } from '../../capture/types';
import { completionsAt, helpAt } from '../filter/assist';
import { compileFilter, problemOf } from '../filter/compile';
import type { OpenCapture } from '../types';
import { perCapture } from './context';
import { detailOf } from './detail';
import { findAmong, type Search } from './find';
import type { PacketSet } from './packet-set';
import { relatedFilters } from './related';
import { type RowChoices, shownRows } from './shown-rows';
import { selectPackets } from './select';

/** The list's filter and the one that is about to replace it. Each can take 4 bytes a packet. */
const KEPT_RESULTS = 2;

interface Filtered {
  readonly filter: string;
}

interface Caret {
  readonly text: string;
  readonly offset: number;
}

/** Least recently used first. */
const resultsOf = perCapture(() => new Map<string, PacketSet>());

async function shownBy(open: OpenCapture, { filter }: Filtered, task: Task): Promise<PacketSet> {
  const results = resultsOf(open);
  const shown = results.get(filter) ?? (await selectPackets(open, await compileFilter(filter), task));
  results.delete(filter);
  results.set(filter, shown);
  for (const stale of [...results.keys()].slice(0, -KEPT_RESULTS)) results.delete(stale);
  return shown;
}

export const packetsQueries = {
  countPackets: async (open: OpenCapture, request: Filtered, task: Task) => (await shownBy(open, request, task)).count,

  /** The answer repeats the request, as the list shows it while it waits for the next. */
  packetRows: async (open: OpenCapture, request: Filtered & RowChoices, task: Task) => {
    return { ...request, rows: await shownRows(open, await shownBy(open, request, task), request, task) };
  },

  packetAtRow: async (open: OpenCapture, request: Filtered & { row: number }, task: Task) =>
    (await shownBy(open, request, task)).at(request.row),

  /** For a packet that the filter hides, the row after it. */
  rowOfPacket: async (open: OpenCapture, request: Filtered & { packet: number }, task: Task) => {
    const shown = await shownBy(open, request, task);
    const row = shown.rowFrom(request.packet);
    return { row, isShown: row < shown.count && shown.at(row) === request.packet };
  },

  findPacket: async (open: OpenCapture, request: Filtered & Search, task: Task) =>
    findAmong(open, await shownBy(open, request, task), request, task),

  packetDetail: async (open: OpenCapture, { packet }: { packet: number }) =>
    detailOf(open, await open.packets.read(packet)),
  relatedFilters,

  checkFilter: (_: OpenCapture, { text }: { text: string }) => problemOf(text),
  filterCompletions: (open: OpenCapture, { text, offset }: Caret) => completionsAt(text, offset, open.analysis),
  filterHelp: (_: OpenCapture, { text, offset }: Caret) => helpAt(text, offset),
};

import { checkpoint } from '../../capture/errors';
import type { Task } from '../../capture/types';
import { parseBytes } from '../filter/addresses';
import { compileFilter } from '../filter/compile';
import type { OpenCapture } from '../types';
import type { PacketSet } from './packet-set';
import { rowsOf } from './rows';
import { type PacketSelector, selectorOf, subtaskOf } from './select';
import type { Row, SearchMode } from './types';

export interface Search {
  readonly mode: SearchMode;
  readonly text: string;
  /** The search starts beside this packet, goes round, and ends on it. */
  readonly from: number;
  readonly backwards: boolean;
}

/** Rows that are looked at together: few enough that a near match is found at once. */
const STRETCH = 4096;

function textSelector(open: OpenCapture, text: string): PacketSelector {
  const wanted = text.trim().toLowerCase();
  const matches = ({ source, destination, protocol, info, context }: Row): boolean =>
    `${source} ${destination} ${protocol} ${info} ${context}`.toLowerCase().includes(wanted);
  return async (packets, task) => {
    const rows = await rowsOf(open, packets, 'relative', task);
    return Uint32Array.from(rows.filter(matches), ({ number }) => number);
  };
}

function filterForBytes(text: string): string {
  const digits = text.trim().replace(/\s+/g, ':');
  const bytes = parseBytes(digits) ?? parseBytes(digits.replaceAll(':', ''));
  if (bytes === null) throw new Error('Bytes are written in hexadecimal, as in f0 44.');
  return `frame contains :${Array.from(bytes, (byte) => byte.toString(16)).join(':')}`;
}

async function selectorFor(open: OpenCapture, { mode, text }: Search, task?: Task): Promise<PacketSelector> {
  const test = mode === 'text' ? null : await compileFilter(mode === 'hex' ? filterForBytes(text) : text);
  return test === null ? textSelector(open, text) : selectorOf(open, test, task);
}

/** Rows `from..to` in stretches, ascending. */
function stretchesOf(from: number, to: number): [number, number][] {
  const starts = Array.from({ length: Math.ceil((to - from) / STRETCH) }, (_, index) => from + index * STRETCH);
  return starts.map((start) => [start, Math.min(to, start + STRETCH)]);
}

/** The next packet among `shown` that matches; null if none does. */
export async function findAmong(
  open: OpenCapture,
  shown: PacketSet,
  search: Search,
  task?: Task,
): Promise<number | null> {
  const select = await selectorFor(open, search, subtaskOf(task, 0));
  const pivot = shown.rowFrom(search.backwards ? search.from : search.from + 1);
  const stretches = [...stretchesOf(pivot, shown.count), ...stretchesOf(0, pivot)];
  if (search.backwards) stretches.reverse();
  for (const [index, [from, to]] of stretches.entries()) {
    const fraction = index / stretches.length;
    await checkpoint(task, fraction);
    const found = await select(shown.slice(from, to), subtaskOf(task, fraction));
    if (found.length > 0) return found[search.backwards ? found.length - 1 : 0];
  }
  return null;
}

// The packet list and the field trees as text, for the command line.
import type { Test } from '../filter/source';
import { terminalSafe } from '../report/terminal-text';
import type { OpenCapture } from '../types';
import { detailOf } from './detail';
import { detailLines } from './detail-text';
import { rowsOf } from './rows';
import { passingPackets } from './select';
import type { Row, TimeFormat } from './types';

export interface ListingOptions {
  readonly timeFormat: TimeFormat;
  readonly trees: boolean;
  /** Packets after this one are left out. */
  readonly last: number;
}

/** Packets whose text is held in memory at one time: a few MB, with trees. */
const BATCH = 1024;
const WIDTHS = { number: 5, time: 11, address: 12, protocol: 6, length: 4 };

function lineOf({ number, time, source, destination, protocol, length, info, context }: Row): string {
  const start = `${String(number).padStart(WIDTHS.number)} ${time.padStart(WIDTHS.time)}`;
  const ends = `${source.padStart(WIDTHS.address)} → ${destination.padEnd(WIDTHS.address)}`;
  const kind = `${protocol.padEnd(WIDTHS.protocol)} ${String(length).padStart(WIDTHS.length)}`;
  return `${start} ${ends} ${kind} ${terminalSafe(info)}${context && ` · ${terminalSafe(context)}`}`;
}

async function treesOf(open: OpenCapture, packets: Uint32Array): Promise<string[]> {
  const trees: string[] = [];
  await open.packets.scan(packets, (packet) => {
    trees.push(`${detailLines(detailOf(open, packet).lines).map(terminalSafe).join('\n')}\n`);
  });
  return trees;
}

/** The text of each packet that passes, safe for a terminal, a batch at a time. */
export async function* listPackets(
  open: OpenCapture,
  test: Test | null,
  options: ListingOptions,
): AsyncGenerator<string[]> {
  for await (const passed of passingPackets(open, test)) {
    for (let start = 0; start < passed.length; start += BATCH) {
      const packets = passed.subarray(start, start + BATCH).filter((packet) => packet <= options.last);
      if (packets.length === 0) return;
      yield options.trees
        ? await treesOf(open, packets)
        : (await rowsOf(open, packets, options.timeFormat)).map(lineOf);
    }
  }
}

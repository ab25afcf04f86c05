// The packet list, field trees and chosen fields as text, for the command line.
import type { Test } from '../filter/source';
import { terminalSafe } from '../report/terminal-text';
import type { OpenCapture } from '../types';
import { detailOf } from './detail';
import { detailLines } from './detail-text';
import { cellsOf, type FieldsLayout, fieldsLine } from './fields-listing';
import { fieldLayersOf, type Layers, packetJson, treeLayersOf } from './json-listing';
import { rowsOf } from './rows';
import { passingPackets } from './select';
import type { Row, TimeFormat } from './types';

export interface ListingOptions {
  readonly timeFormat: TimeFormat;
  readonly form: 'lines' | 'trees' | 'fields' | 'json';
  /** For `fields`; `json` has whole trees without them. */
  readonly fields: readonly string[];
  readonly layout: FieldsLayout;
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

/** The packets that pass, up to `last`, a batch at a time. */
export async function* batchesOf(open: OpenCapture, test: Test | null, last: number): AsyncGenerator<Uint32Array> {
  for await (const passed of passingPackets(open, test)) {
    for (let start = 0; start < passed.length; start += BATCH) {
      const packets = passed.subarray(start, start + BATCH).filter((packet) => packet <= last);
      if (packets.length === 0) return;
      yield packets;
    }
  }
}

async function textsOf(
  open: OpenCapture,
  packets: Uint32Array,
  previous: number,
  options: ListingOptions,
): Promise<string[]> {
  const { form, fields, layout, timeFormat } = options;
  if (form === 'lines') return (await rowsOf(open, packets, timeFormat, undefined, previous)).map(lineOf);
  if (form === 'trees') return treesOf(open, packets);
  const cells = await cellsOf(open, packets, fields, previous, timeFormat);
  if (form === 'fields') return cells.map((ofPacket) => fieldsLine(ofPacket, layout));
  const layers: Layers[] = fields.length > 0 ? cells.map((ofPacket) => fieldLayersOf(fields, ofPacket)) : [];
  if (fields.length === 0) await open.packets.scan(packets, (packet) => layers.push(treeLayersOf(open, packet)));
  return layers.map((ofPacket, index) => packetJson(open, packets[index], ofPacket));
}

/** The whole output in pieces, safe for a terminal. */
export async function* listPackets(
  open: OpenCapture,
  test: Test | null,
  options: ListingOptions,
): AsyncGenerator<string> {
  const { form, fields, layout } = options;
  if (form === 'json') yield '[\n';
  if (form === 'fields' && layout.bom) yield '\ufeff';
  if (form === 'fields' && layout.header) yield `${fields.join(layout.separator)}\n`;
  let previous = 0;
  for await (const packets of batchesOf(open, test, options.last)) {
    const texts = await textsOf(open, packets, previous, options);
    yield form === 'json' ? (previous === 0 ? '' : ',\n') + texts.join(',\n') : `${texts.join('\n')}\n`;
    previous = packets[packets.length - 1];
  }
  if (form === 'json') yield '\n]\n';
}

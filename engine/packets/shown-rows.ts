// The window's rows, with what the user has chosen: further columns and time references.
import type { Task } from '../../capture/types';
import { printable } from '../../dissectors/tree/display';
import { fieldNamed } from '../filter/catalog';
import type { OpenCapture } from '../types';
import { fieldValuesOf } from './field-values';
import type { PacketSet } from './packet-set';
import { rowsOf } from './rows';
import { timeSinceReference } from './time-text';
import type { Row, TimeFormat } from './types';

export interface RowChoices {
  readonly from: number;
  readonly to: number;
  readonly timeFormat: TimeFormat;
  /** From the settings, so a name may be of no field. Its column stays empty. */
  readonly fields?: readonly string[];
  /** Ascending. */
  readonly references?: readonly number[];
}

function isShowable(name: string): boolean {
  const field = fieldNamed(name)?.field;
  return field !== undefined && !field.opaque;
}

export async function shownRows(open: OpenCapture, shown: PacketSet, choices: RowChoices, task: Task): Promise<Row[]> {
  const { from, to, timeFormat, fields = [], references = [] } = choices;
  const packets = shown.slice(from, to);
  const names = fields.filter(isShowable);
  const previous = from > 0 && packets.length > 0 ? shown.at(from - 1) : 0;
  const values = await fieldValuesOf(open, packets, names, previous, task);
  return (await rowsOf(open, packets, timeFormat, task)).map((row, index) => ({
    ...row,
    time: (timeFormat === 'relative' ? timeSinceReference(open, row.number, references) : null) ?? row.time,
    fields: fields.map((name) => printable(values[index][names.indexOf(name)]?.join() ?? '')),
  }));
}

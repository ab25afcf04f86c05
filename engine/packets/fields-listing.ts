// tshark's `-T fields`, and the values that its `-T json` shares with it.
import { terminalSafe } from '../report/terminal-text';
import type { OpenCapture } from '../types';
import { fieldValuesOf, shownField } from './field-values';
import { rowsOf } from './rows';
import type { Row, TimeFormat } from './types';

/** What `-E` sets. */
export interface FieldsLayout {
  readonly bom: boolean;
  readonly header: boolean;
  readonly separator: string;
  readonly occurrence: 'first' | 'last' | 'all';
  readonly aggregator: string;
  readonly quote: string;
}

export const DEFAULT_LAYOUT: FieldsLayout = {
  bom: false,
  header: false,
  separator: '\t',
  occurrence: 'all',
  aggregator: ',',
  quote: '',
};

const LIST_COLUMNS = new Map<string, (row: Row) => string | number>([
  ['_ws.col.no.', ({ number }) => number],
  ['_ws.col.time', ({ time }) => time],
  ['_ws.col.source', ({ source }) => source],
  ['_ws.col.destination', ({ destination }) => destination],
  ['_ws.col.protocol', ({ protocol }) => protocol],
  ['_ws.col.length', ({ length }) => length],
  ['_ws.col.info', ({ info, context }) => (context ? `${info} · ${context}` : info)],
]);

const CSV_SEPARATORS = [',', ';'];
/** A spreadsheet would run it. A signed number is harmless. */
const FORMULA = /^(?:[=@]|[+-](?![\d.,]+$))/;

function isListColumn(name: string): boolean {
  return LIST_COLUMNS.has(name.toLowerCase());
}

/** Throws `FilterError`. */
export function checkFieldName(name: string): void {
  if (!isListColumn(name)) shownField(name);
}

/** As `fieldValuesOf`, but a name may also be that of a column of the list. */
export async function cellsOf(
  open: OpenCapture,
  packets: Uint32Array,
  names: readonly string[],
  previous: number,
  timeFormat: TimeFormat,
): Promise<string[][][]> {
  const fields = names.filter((name) => !isListColumn(name));
  const values = await fieldValuesOf(open, packets, fields, previous);
  const rows = fields.length < names.length ? await rowsOf(open, packets, timeFormat, undefined, previous) : [];
  return values.map((ofPacket, index) =>
    names.map((name) => {
      const column = LIST_COLUMNS.get(name.toLowerCase());
      return column ? [String(column(rows[index]))] : ofPacket[fields.indexOf(name)];
    }),
  );
}

export function fieldsLine(cells: readonly string[][], layout: FieldsLayout): string {
  const { separator, occurrence, aggregator, quote } = layout;
  const textOf = (values: readonly string[]): string => {
    if (values.length === 0) return '';
    const chosen = { all: values, first: values.slice(0, 1), last: values.slice(-1) }[occurrence];
    const text = chosen.map(terminalSafe).join(aggregator);
    const inert = CSV_SEPARATORS.includes(separator) && FORMULA.test(text) ? `'${text}` : text;
    return quote ? quote + inert.replaceAll(quote, quote + quote) + quote : inert;
  };
  return cells.map(textOf).join(separator);
}

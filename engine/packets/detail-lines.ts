import { displayValue } from '../../dissectors/tree/display';
import type { Field, FieldValue } from '../../dissectors/tree/field';
import { hex, hexOf } from '../../dissectors/number-text';
import { quote } from '../filter/lexer';
import type { DetailLine } from './types';

/** A derived line that is only words. */
export function textLine(text: string): DetailLine {
  const nothing = { field: null, value: null, filter: null, extent: null, severity: null, link: null };
  return { text, derived: true, children: [], ...nothing };
}

function valueText(field: Field, value: FieldValue): string {
  if (typeof value === 'number') return field.hex ? hex(value, 2 * field.size) : String(value);
  if (typeof value === 'string') return value;
  return field.type === 'bytes' ? hexOf(value, ':') : displayValue(field, value);
}

/** A derived line for a field. Where it has no value to show, its filter asks whether it is there. */
export function fieldLine(field: Field, value: FieldValue | null, text: string): DetailLine {
  const written = value === null ? '' : valueText(field, value);
  if (written === '') return { ...textLine(text), field: field.name, filter: field.name };
  const filter = `${field.name} == ${typeof value === 'string' ? quote(written) : written}`;
  return { ...textLine(text), field: field.name, value: written, filter };
}

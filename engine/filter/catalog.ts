// The fields that filters know: the dissectors', and those that follow from the capture as a whole.
import type { Field } from '../../dissectors/tree/field';
import { FIELDS } from '../../dissectors/describe/fields';
import { nearest } from '../nearest';
import { ARRIVAL_TIME, DTX_CHOICES, DTX_FIELDS, SINCE_SHOWN } from './capture-fields';
import { COMBINED_FIELDS } from './combined-fields';
import { FilterError } from './problem';
import type { Literal } from './syntax';

export const FILTER_FIELDS: readonly Field[] = [
  ...Object.values(DTX_FIELDS),
  ...FIELDS,
  ARRIVAL_TIME,
  SINCE_SHOWN,
  ...COMBINED_FIELDS.keys(),
];

const BY_NAME = new Map(FILTER_FIELDS.map((field) => [field.name, field]));
const ALIASES = new Set(FILTER_FIELDS.map((field) => field.alias));
const LAYER = /^([^#]*)(?:#(-?\d+))?$/;

const TYPE_WORDS: Record<Field['type'], string> = {
  protocol: 'protocol',
  group: 'label',
  uint: 'number',
  int: 'signed number',
  float: 'decimal number',
  boolean: '0 or 1',
  string: 'text',
  bytes: 'bytes',
  ipv4: 'IPv4 address',
  ipv6: 'IPv6 address',
  mac: 'MAC address',
};

export interface FieldReference {
  readonly field: Field;
  /** In `ip.src#2`: which of nested headers, counted from 1, or from -1 at the innermost. */
  readonly layer: number | null;
}

export function fieldNamed(word: string): FieldReference | null {
  const [, name = '', layer] = LAYER.exec(word) ?? [];
  const field = BY_NAME.get(name);
  return field ? { field, layer: layer === undefined ? null : Number(layer) } : null;
}

/** Such as `ip.addr`, which stands for both source and destination. */
export function isPair(field: Field): boolean {
  return ALIASES.has(field);
}

export function typeWordsOf(field: Field): string {
  return field === ARRIVAL_TIME ? 'date and time' : TYPE_WORDS[field.type];
}

/** The values that have names, each with the name. */
export function namedValuesOf(field: Field): [name: string, value: string | number][] {
  const choices = DTX_CHOICES.get(field);
  if (choices) return choices.map((choice) => [choice, choice]);
  return Object.entries(field.valueNames ?? {}).map(([value, name]) => [name, Number(value)]);
}

/** A slip of the finger, or a name that lacks a part: `marker` for `rtp.marker`, `amr.ft` for `amr.nb.toc.ft`. */
export function fieldNear(word: string): string | null {
  const parts = word.toLowerCase().split('.');
  const hasAllParts = (name: string): boolean => parts.every((part) => name.split(/[._]/).includes(part));
  const names = [...BY_NAME.keys()];
  return nearest(word, names) ?? names.find(hasAllParts) ?? null;
}

export function unknownField(word: Literal): FilterError {
  if (word.type !== 'word' || /^[\d:-]/.test(word.text)) return new FilterError('A field is needed here.', word);
  return new FilterError(`There is no field "${word.text}".`, word, fieldNear(word.text));
}

// Reads a value as the field that it is compared with would have it.
import type { Field, FieldValue } from '../../dissectors/tree/field';
import { nearest } from '../nearest';
import { parseBytes, parseIpv4, parseIpv6 } from './addresses';
import { ARRIVAL_TIME } from './capture-fields';
import { fieldNear, namedValuesOf } from './catalog';
import { quote } from './lexer';
import { FilterError } from './problem';
import type { Literal } from './syntax';
import { valueNamed } from './value-names';

export interface Constant {
  readonly value: FieldValue;
  /** For a subnet: how many leading bits count. */
  readonly prefix?: number;
}

const MAC_BYTES = 6;
/** An error message stays one line. */
const LISTED_CHOICES = 5;
const TRUTH: ReadonlyMap<string, number> = new Map(Object.entries({ true: 1, false: 0 }));

export function constantOf(literal: Literal, field: Field): Constant {
  if (field === ARRIVAL_TIME) return { value: timeOf(literal) };
  switch (field.type) {
    case 'uint':
    case 'int':
      return { value: integerOf(literal, field) };
    case 'boolean':
      return { value: TRUTH.get(literal.text.toLowerCase()) ?? Math.sign(Math.abs(numberOf(literal, field))) };
    case 'float':
      return { value: numberOf(literal, field) };
    case 'string':
      return { value: textOf(literal, field) };
    case 'ipv4':
      return subnetOf(literal, parseIpv4, 'an IPv4 address');
    case 'ipv6':
      return subnetOf(literal, parseIpv6, 'an IPv6 address');
    case 'mac':
      return { value: macOf(literal) };
    default:
      return { value: bytesOf(literal) };
  }
}

/** Decimal, 0x hexadecimal, 0b binary, octal with a leading 0, or a decimal fraction. */
function parseNumber(text: string): number | null {
  const digits = text.replace(/^-/, '');
  const sign = digits === text ? 1 : -1;
  if (/^0[0-7]+$/.test(digits)) return sign * parseInt(digits, 8);
  return /^(0x[\da-f]+|0b[01]+|\d+(\.\d*)?(e-?\d+)?)$/i.test(digits) ? sign * Number(digits) : null;
}

function nearestName(literal: Literal, field: Field): string | null {
  const names = namedValuesOf(field).map(([name]) => name);
  const wanted = literal.text.toLowerCase();
  const name = nearest(wanted, names) ?? names.find((each) => each.toLowerCase().includes(wanted));
  if (name === undefined) return null;
  return literal.type === 'word' && field.type === 'string' ? name : quote(name);
}

function numberOf(literal: Literal, field: Field): number {
  const { type, text } = literal;
  if (type === 'character' && text.length === 1) return text.charCodeAt(0);
  const value = (type === 'word' ? parseNumber(text) : null) ?? valueNamed(field, text);
  if (typeof value === 'number') return value;
  const asField = type === 'word' && /^[a-z]\w*\./.test(text) ? fieldNear(text) : null;
  const suggestion = nearestName(literal, field) ?? (parseNumber(text) === null ? asField : text);
  const cause = field.valueNames ? `is neither a number nor a value of ${field.name}` : 'is not a number';
  throw new FilterError(`${quote(text)} ${cause}.`, literal, suggestion);
}

function integerOf(literal: Literal, field: Field): number {
  const value = numberOf(literal, field);
  if (!Number.isInteger(value)) {
    throw new FilterError(`${field.name} takes whole numbers.`, literal, nearestName(literal, field));
  }
  const count = field.size === 0 ? Infinity : 2 ** (8 * field.size);
  const [least, most] = field.type === 'int' ? [-count / 2, count / 2 - 1] : [0, count - 1];
  if (value < least) throw new FilterError(`${field.name} is never less than ${least}.`, literal);
  if (value > most) throw new FilterError(`${field.name} is never more than ${most}.`, literal);
  return value;
}

function textOf(literal: Literal, field: Field): string {
  const choices = namedValuesOf(field).map(([name]) => name);
  const value = choices.length === 0 ? literal.text : valueNamed(field, literal.text);
  if (typeof value === 'string') return value;
  const suggestion = nearestName(literal, field);
  const list = choices.slice(0, LISTED_CHOICES).join(', ') + (choices.length > LISTED_CHOICES ? ' and others' : '');
  const hint = suggestion === null ? ` It can be ${list}.` : '';
  throw new FilterError(`${field.name} is never ${quote(literal.text)}.${hint}`, literal, suggestion);
}

function subnetOf(literal: Literal, parseAddress: (text: string) => Uint8Array | null, what: string): Constant {
  const [, address = '', length] = /^([^/]*)(?:\/(\d+))?$/.exec(literal.text) ?? [];
  const value = parseAddress(address);
  if (value === null) throw new FilterError(`${quote(literal.text)} is not ${what}.`, literal);
  const bits = 8 * value.length;
  if (Number(length) > bits) throw new FilterError(`The prefix of ${what} has ${bits} bits at most.`, literal);
  return { value, prefix: length === undefined ? undefined : Number(length) };
}

function macOf(literal: Literal): Uint8Array {
  const bytes = parseBytes(literal.text);
  if (bytes?.length !== MAC_BYTES) throw new FilterError(`${quote(literal.text)} is not a MAC address.`, literal);
  return bytes;
}

/** Escapes such as `\xf0` stand for single bytes, and so does the rest of Latin-1. */
export function bytesOfText(text: string): Uint8Array {
  if (/[\u0100-\uffff]/.test(text)) return new TextEncoder().encode(text);
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function bytesOf(literal: Literal): Uint8Array {
  const { type, text } = literal;
  const bytes = type === 'word' ? parseBytes(text) : null;
  if (bytes !== null) return bytes;
  if (type !== 'word' || !/^[\d:-]/.test(text)) return bytesOfText(text);
  const suggestion = /^\d+$/.test(text) && Number(text) <= 0xff ? `0x${Number(text).toString(16)}` : null;
  throw new FilterError('Bytes are written in hexadecimal, as in f0:44.', literal, suggestion);
}

const DATE =
  /^(\d{4}-\d\d-\d\d|[a-z]{3} +\d{1,2}, \d{4})(?:[ T](\d\d:\d\d(?::\d\d)?)(\.\d+)?)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;

/** Seconds since 1970. Without a zone it is local time, as in Wireshark. */
function timeOf(literal: Literal): number {
  const [, day, clock = '00:00', fraction = '0', zone = ''] = DATE.exec(literal.text) ?? [];
  const milliseconds = day === undefined ? NaN : Date.parse(`${day} ${clock} ${zone}`.trim());
  if (Number.isNaN(milliseconds)) throw new FilterError('A time is written "2025-03-14 09:26:53.5 UTC".', literal);
  return milliseconds / 1000 + Number(fraction);
}

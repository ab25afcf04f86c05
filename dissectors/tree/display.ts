import { formatAddress } from '../network/address';
import { hex, hexOf, plural } from '../number-text';
import type { Field, FieldValue } from './field';

/** A whole MAC block of 23 bytes shows, and the line stays short. */
const PREVIEW_BYTES = 24;

/** Text from a capture must not steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A value's name, or its number where it has none. */
export function nameOf(field: Field, value: number): string {
  return field.valueNames?.[value] ?? `${field.label} ${field.hex ? hex(value, 2 * field.size) : value}`;
}

function displayNumber(field: Field, value: number): string {
  const number = field.hex ? hex(value, 2 * field.size) : String(value);
  if (field.valueNames) return `${field.valueNames[value] ?? 'unknown'} (${number})`;
  if (field.type === 'boolean') return value ? 'yes' : 'no';
  if (field.explain) return `${field.explain(value)} (${number})`;
  return field.unit ? `${number} ${field.unit}` : number;
}

export function displayValue(field: Field, value: FieldValue): string {
  if (typeof value === 'number') return displayNumber(field, value);
  if (typeof value === 'string') return printable(value);
  if (field.type === 'mac') return hexOf(value, ':');
  if (field.type === 'ipv4' || field.type === 'ipv6') return formatAddress(value, 0, value.length);
  if (field.type !== 'bytes') return '';
  if (field.opaque || value.length === 0) return plural(value.length, 'byte');
  if (value.length <= PREVIEW_BYTES) return hexOf(value);
  return `${hexOf(value.subarray(0, PREVIEW_BYTES))}… (${value.length} bytes)`;
}

/** As Wireshark draws a bit field: `..01 1...`. */
export function bitPattern(word: number, mask: number, size: number): string {
  let pattern = '';
  for (let bit = 8 * size - 1; bit >= 0; bit--) {
    pattern += (mask >>> bit) & 1 ? String((word >>> bit) & 1) : '.';
    if (bit % 4 === 0 && bit > 0) pattern += ' ';
  }
  return pattern;
}

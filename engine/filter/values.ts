// What operators do to single values. The checker has seen to it that both sides are of one family.
import { textOf } from '../../dissectors/bytes';
import type { Field, FieldValue } from '../../dissectors/tree/field';
import type { ArithmeticOperator, ByteRange } from './syntax';

export type Family = 'number' | 'text' | 'bytes';
/** Negative, zero or positive, as for sorting. */
export type Order = (left: FieldValue, right: FieldValue) => number;

export function familyOf({ type }: Field): Family {
  if (type === 'string') return 'text';
  return type === 'uint' || type === 'int' || type === 'float' || type === 'boolean' ? 'number' : 'bytes';
}

export function orderFor(family: Family, prefix = Infinity): Order {
  if (family === 'number') return (left, right) => (left as number) - (right as number);
  if (family === 'text') return (left, right) => (left === right ? 0 : Number(left > right) || -1);
  return (left, right) => compareBytes(left as Uint8Array, right as Uint8Array, prefix);
}

function compareBytes(left: Uint8Array, right: Uint8Array, prefix: number): number {
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length && 8 * index < prefix; index++) {
    const ignored = Math.max(0, 8 * (index + 1) - prefix);
    const difference = (left[index] >> ignored) - (right[index] >> ignored);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

export function contains(whole: FieldValue, part: FieldValue): boolean {
  if (typeof whole === 'string') return part !== '' && whole.includes(part as string);
  const bytes = whole as Uint8Array;
  const wanted = part as Uint8Array;
  const last = bytes.length - wanted.length;
  for (let at = bytes.indexOf(wanted[0]); at >= 0 && at <= last; at = bytes.indexOf(wanted[0], at + 1)) {
    let matched = 1;
    while (matched < wanted.length && bytes[at + matched] === wanted[matched]) matched++;
    if (matched === wanted.length) return true;
  }
  return false;
}

export function asText(value: FieldValue): string {
  return value instanceof Uint8Array ? textOf(value, 0, value.length) : String(value);
}

export function isNonZero(value: FieldValue): boolean {
  return value instanceof Uint8Array ? value.some((byte) => byte !== 0) : value !== 0;
}

/** Null if a range reaches beyond the bytes. */
export function sliced(bytes: Uint8Array, ranges: readonly ByteRange[]): Uint8Array | null {
  const position = (offset: number): number => (offset < 0 ? bytes.length + offset : offset);
  const parts = [];
  for (const { first, last = -1, length } of ranges) {
    const start = position(first);
    const end = length === undefined ? position(last) + 1 : start + length;
    if (start < 0 || end > bytes.length || end <= start) return null;
    parts.push(bytes.subarray(start, end));
  }
  return parts.length === 1 ? parts[0] : Uint8Array.from(parts.flatMap((part) => [...part]));
}

const ARITHMETIC: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '&': (left, right) => (left & right) >>> 0,
};

/** Null where there is no result, as after a division by zero. */
export function calculate(
  operator: ArithmeticOperator,
  left: FieldValue,
  right: FieldValue,
  isWhole: boolean,
): FieldValue | null {
  if (left instanceof Uint8Array && right instanceof Uint8Array) {
    return Uint8Array.from(left.subarray(0, right.length), (byte, index) => byte & right[index]);
  }
  const result = ARITHMETIC[operator](left as number, right as number);
  if (!Number.isFinite(result)) return null;
  return isWhole ? Math.trunc(result) : result;
}

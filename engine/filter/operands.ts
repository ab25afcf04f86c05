// Checks and compiles what stands on either side of a comparison.
import { type Field, field, type FieldType, type FieldValue } from '../../dissectors/tree/field';
import { nearest } from '../nearest';
import { fieldNamed, type FieldReference, isPair, typeWordsOf, unknownField } from './catalog';
import { COMBINED_FIELDS } from './combined-fields';
import { bytesOfText, constantOf } from './literals';
import { FilterError } from './problem';
import type { Compiled, Need, Reader } from './source';
import type { Arithmetic, ArithmeticOperator, Call, Literal, Slice, Syntax } from './syntax';
import { calculate, familyOf, sliced } from './values';

export interface Operand extends Compiled<Reader> {
  /** The field itself, or a stand-in with the type of a result. */
  readonly like: Field;
  /** Of a subnet. */
  readonly prefix?: number;
}

type Values = readonly FieldValue[];

/** Arithmetic takes each value of one side with each of the other, so a long sum needs a bound. */
const MAX_RESULTS = 256;
/** More slices than anyone writes; each is copied for every packet. */
const MAX_RANGES = 32;

export const FUNCTIONS = {
  len: 'The length in bytes.',
  count: 'How often a field occurs in the packet.',
  abs: 'A number without its sign.',
  lower: 'Text in small letters.',
  upper: 'Text in capitals.',
};

export function isLiteral(syntax: Syntax): syntax is Literal {
  return syntax.type === 'word' || syntax.type === 'string' || syntax.type === 'character';
}

/** It has no field in it, so only the other side can say what type it has. */
export function isConstant(syntax: Syntax): boolean {
  if (syntax.type === 'arithmetic') return isConstant(syntax.left) && isConstant(syntax.right);
  return isLiteral(syntax) && (syntax.type !== 'word' || fieldNamed(syntax.text) === null);
}

/** Has a field's name and a type, but neither its range nor its named values. */
export function standIn(like: Field, type: FieldType = like.type): Field {
  return field(type, like.name, like.label, 0);
}

/** An operand that says its own type. */
export function operandOf(syntax: Syntax): Operand {
  if (isLiteral(syntax)) {
    const reference = syntax.type === 'word' ? fieldNamed(syntax.text) : null;
    if (reference === null) throw unknownField(syntax);
    return fieldOperand(reference);
  }
  if (syntax.type === 'slice') return sliceOperand(syntax);
  if (syntax.type === 'call') return callOperand(syntax);
  if (syntax.type === 'arithmetic') return arithmeticOperand(syntax, null);
  throw new FilterError('A field or a value is needed here, not a test.', syntax);
}

/** An operand that must go with a field. */
export function operandLike(syntax: Syntax, like: Field): Operand {
  // In `dtx.tap == rtp`, the protocol cannot be meant.
  const isName =
    syntax.type === 'word' && familyOf(like) !== 'bytes' && fieldNamed(syntax.text)?.field.type === 'protocol';
  if (isLiteral(syntax) && (isName || isConstant(syntax))) {
    const { value, prefix } = constantOf(syntax, like);
    const values = [value];
    return { like, prefix, fields: [], bind: () => () => values };
  }
  const operand = syntax.type === 'arithmetic' ? arithmeticOperand(syntax, like) : operandOf(syntax);
  if (familyOf(operand.like) === familyOf(like)) return operand;
  const [first, second] = [like, operand.like].map((each) => `${each.name} (${typeWordsOf(each)})`);
  throw new FilterError(`${first} does not go with ${second}.`, syntax);
}

function fieldOperand({ field: like, layer }: FieldReference): Operand {
  if (layer === null) return wholeField(like);
  const perLayer = isPair(like) ? 2 : 1;
  return derived(fieldOperand({ field: like, layer: null }), like, 'occurrences', (values) => {
    const first = layer < 0 ? values.length + layer * perLayer : (layer - 1) * perLayer;
    return first < 0 ? [] : values.slice(first, first + perLayer);
  });
}

function wholeField(like: Field): Operand {
  const inputs = COMBINED_FIELDS.get(like);
  if (!inputs) return { like, fields: [like], bind: (source, need = 'values') => source.reader(like, need) };
  return {
    like,
    fields: inputs.map(([input]) => input),
    bind(source) {
      const readers = inputs.map(([input, convert]) => [source.reader(input, 'occurrences'), convert] as const);
      return () => readers.flatMap(([read, convert]) => read().map(convert));
    },
  };
}

function derived(subject: Operand, like: Field, need: Need, change: (values: Values) => FieldValue[]): Operand {
  return {
    like,
    fields: subject.fields,
    bind(source) {
      const read = subject.bind(source, need);
      return () => change(read());
    },
  };
}

function sliceOperand(slice: Slice): Operand {
  if (!isLiteral(slice.subject)) throw new FilterError('Only a field can be sliced.', slice);
  if (slice.ranges.length > MAX_RANGES) throw new FilterError(`A slice may have ${MAX_RANGES} ranges.`, slice);
  const subject = operandOf(slice.subject);
  if (familyOf(subject.like) === 'number') {
    throw new FilterError(`${subject.like.name} is a number and has no slices.`, slice);
  }
  const bytesOf = (value: FieldValue): Uint8Array => (value instanceof Uint8Array ? value : bytesOfText(String(value)));
  return derived(subject, standIn(subject.like, 'bytes'), 'values', (values) =>
    values.map((value) => sliced(bytesOf(value), slice.ranges)).filter((bytes) => bytes !== null),
  );
}

function callOperand({ name, argument }: Call): Operand {
  if (!Object.hasOwn(FUNCTIONS, name.text)) {
    throw new FilterError(`There is no function "${name.text}".`, name, nearest(name.text, Object.keys(FUNCTIONS)));
  }
  const subject = operandOf(argument);
  const { like } = subject;
  const each = (type: FieldType, change: (value: FieldValue) => FieldValue): Operand =>
    derived(subject, standIn(like, type), 'values', (values) => values.map(change));
  const family = familyOf(like);
  // As in Wireshark, an absent field has no count, rather than a count of 0.
  const count = (values: Values): number[] => (values.length > 0 ? [values.length] : []);
  if (name.text === 'count') return derived(subject, standIn(like, 'uint'), 'occurrences', count);
  if (name.text === 'len') return each('uint', (value) => (typeof value === 'number' ? like.size : value.length));
  if (name.text === 'abs' && family === 'number') return each(like.type, (value) => Math.abs(value as number));
  if (name.text === 'lower' && family === 'text') return each('string', (value) => String(value).toLowerCase());
  if (name.text === 'upper' && family === 'text') return each('string', (value) => String(value).toUpperCase());
  throw new FilterError(`${name.text}() does not apply to ${like.name} (${typeWordsOf(like)}).`, argument);
}

function arithmeticOperand(syntax: Arithmetic, expected: Field | null): Operand {
  const { operator } = syntax;
  const isTypedByRight = isConstant(syntax.left) && !isConstant(syntax.right);
  const [typing, other] = isTypedByRight ? [syntax.right, syntax.left] : [syntax.left, syntax.right];
  const first = expected && isConstant(typing) ? operandLike(typing, standIn(expected)) : operandOf(typing);
  const family = familyOf(first.like);
  if (family === 'text' || (family === 'bytes' && operator !== '&')) {
    throw new FilterError(`"${operator}" does not apply to ${first.like.name} (${typeWordsOf(first.like)}).`, syntax);
  }
  const isWhole = family === 'number' && first.like.type !== 'float';
  const like = standIn(first.like, isWhole ? 'int' : first.like.type);
  const second = operandLike(other, like);
  const [left, right] = isTypedByRight ? [second, first] : [first, second];
  return {
    like,
    fields: [...left.fields, ...right.fields],
    bind(source) {
      const readLeft = left.bind(source);
      const readRight = right.bind(source);
      return () => resultsOf(operator, readLeft(), readRight(), isWhole);
    },
  };
}

function resultsOf(operator: ArithmeticOperator, lefts: Values, rights: Values, isWhole: boolean): Values {
  const results = [];
  for (const left of lefts) {
    for (const right of rights) {
      const result = calculate(operator, left, right, isWhole);
      if (result !== null) results.push(result);
      if (results.length === MAX_RESULTS) return results;
    }
  }
  return results;
}

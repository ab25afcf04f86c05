// A field can occur many times in a packet, or not at all. The quantifiers are those of Wireshark 4.0.
import type { FieldValue } from '../../dissectors/tree/field';
import { typeWordsOf } from './catalog';
import { constantOf } from './literals';
import { isConstant, isLiteral, type Operand, operandLike, operandOf, standIn } from './operands';
import { FilterError } from './problem';
import type { Need, Reader, Test } from './source';
import type { Comparison, Membership, Quantifier, Relation, Syntax } from './syntax';
import { asText, contains, familyOf, type Order, orderFor } from './values';

/** Throws for a pattern that is not valid. */
export type PatternCompiler = (pattern: string) => (text: string) => boolean;

type Ordering = Exclude<Relation, 'contains' | 'matches'>;
type Holds = (left: FieldValue, right: FieldValue) => boolean;

const HOLDS: Record<Ordering, (order: Order) => Holds> = {
  '==': (order) => (left, right) => order(left, right) === 0,
  '===': (order) => HOLDS['=='](order),
  '!=': (order) => (left, right) => order(left, right) !== 0,
  '!==': (order) => HOLDS['!='](order),
  '<': (order) => (left, right) => order(left, right) < 0,
  '<=': (order) => (left, right) => order(left, right) <= 0,
  '>': (order) => (left, right) => order(left, right) > 0,
  '>=': (order) => (left, right) => order(left, right) >= 0,
};

/** False for a field that is absent, whichever the quantifier. */
function quantified(read: Reader, quantifier: Quantifier, holds: (value: FieldValue) => boolean): () => boolean {
  const decisive = quantifier === 'any';
  return () => {
    const values = read();
    for (let index = 0; index < values.length; index++) if (holds(values[index]) === decisive) return decisive;
    return !decisive && values.length > 0;
  };
}

function pairwise(left: Operand, right: Operand, quantifier: Quantifier, holds: Holds, need: Need = 'values'): Test {
  return {
    fields: [...left.fields, ...right.fields],
    bind(source) {
      const readLeft = left.bind(source, need);
      const readRight = right.bind(source);
      const constants = right.fields.length === 0 ? readRight() : [];
      if (constants.length === 1) return quantified(readLeft, quantifier, (value) => holds(value, constants[0]));
      return quantified(readLeft, quantifier, (value) =>
        quantified(readRight, quantifier, (other) => holds(value, other))(),
      );
    },
  };
}

export function comparisonTest(syntax: Comparison, compilePattern: PatternCompiler): Test {
  const { relation } = syntax;
  const quantifier = syntax.quantifier ?? (relation === '!=' || relation === '===' ? 'all' : 'any');
  if (relation === 'matches') return matchTest(syntax, quantifier, compilePattern);
  if (relation === 'contains') {
    const whole = searchable(syntax);
    const type = familyOf(whole.like) === 'text' ? 'string' : 'bytes';
    return pairwise(whole, operandLike(syntax.right, standIn(whole.like, type)), quantifier, contains, 'content');
  }
  const [left, right] = sidesOf(syntax);
  const order = orderFor(familyOf(left.like), right.prefix ?? left.prefix);
  return pairwise(left, right, quantifier, HOLDS[relation](order));
}

/** The side with a field says how the other is read. */
function sidesOf({ left, right }: Comparison): [Operand, Operand] {
  if (isConstant(left) && !isConstant(right) && !looksLikeField(left)) {
    const typed = operandOf(right);
    return [operandLike(left, typed.like), typed];
  }
  const typed = operandOf(left);
  return [typed, operandLike(right, typed.like)];
}

function looksLikeField(syntax: Syntax): boolean {
  return syntax.type === 'word' && /^[a-z]\w{2,}\./i.test(syntax.text);
}

function searchable({ left, relation }: Comparison): Operand {
  const operand = operandOf(left);
  if (familyOf(operand.like) !== 'number') return operand;
  throw new FilterError(
    `"${relation}" needs text or bytes, not ${operand.like.name} (${typeWordsOf(operand.like)}).`,
    left,
  );
}

function matchTest(syntax: Comparison, quantifier: Quantifier, compilePattern: PatternCompiler): Test {
  const subject = searchable(syntax);
  const { right } = syntax;
  if (right.type !== 'string') throw new FilterError('"matches" needs a regular expression in double quotes.', right);
  try {
    const matches = compilePattern(right.text);
    return {
      fields: subject.fields,
      bind: (source) => quantified(subject.bind(source, 'content'), quantifier, (value) => matches(asText(value))),
    };
  } catch (error) {
    const cause = (error as Error).message.replace(/^error parsing regexp: /, '');
    throw new FilterError(`The regular expression is not valid: ${cause}.`, right);
  }
}

export function membershipTest(syntax: Membership): Test {
  const subject = operandOf(syntax.subject);
  const family = familyOf(subject.like);
  const boundOf = (member: Syntax): { value: FieldValue; order: Order } => {
    if (!isLiteral(member)) throw new FilterError('A set holds plain values.', member);
    const { value, prefix } = constantOf(member, subject.like);
    return { value, order: orderFor(family, prefix) };
  };
  const ranges = syntax.members.map(({ low, high }) => ({ low: boundOf(low), high: boundOf(high ?? low) }));
  const isMember = (value: FieldValue): boolean =>
    ranges.some(({ low, high }) => low.order(value, low.value) >= 0 && high.order(value, high.value) <= 0);
  return {
    fields: subject.fields,
    bind: (source) => quantified(subject.bind(source), syntax.quantifier ?? 'any', isMember),
  };
}

// A filter as it was written. Which words are fields and which are values is for the checker to say.
import type { Span } from './problem';

export type LogicalOperator = '&&' | '||' | '^^';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&';
export const RELATIONS = ['==', '!=', '===', '!==', '<', '<=', '>', '>=', 'contains', 'matches'] as const;
export type Relation = (typeof RELATIONS)[number];
export type Quantifier = 'any' | 'all';

/** Negative positions count from the end. Without `last` or `length`, the range runs to the end. */
export interface ByteRange {
  readonly first: number;
  readonly last?: number;
  readonly length?: number;
}

export interface Literal extends Span {
  readonly type: 'word' | 'string' | 'character';
  readonly text: string;
}

export interface Comparison extends Span {
  readonly type: 'comparison';
  readonly relation: Relation;
  readonly quantifier: Quantifier | null;
  readonly left: Syntax;
  readonly right: Syntax;
}

export interface Membership extends Span {
  readonly type: 'membership';
  readonly quantifier: Quantifier | null;
  readonly subject: Syntax;
  readonly members: readonly { low: Syntax; high: Syntax | null }[];
}

export interface Call extends Span {
  readonly type: 'call';
  readonly name: Literal;
  readonly argument: Syntax;
}

export interface Arithmetic extends Span {
  readonly type: 'arithmetic';
  readonly operator: ArithmeticOperator;
  readonly left: Syntax;
  readonly right: Syntax;
}

export interface Slice extends Span {
  readonly type: 'slice';
  readonly subject: Syntax;
  readonly ranges: readonly ByteRange[];
}

export type Syntax =
  | Literal
  | Comparison
  | Membership
  | Call
  | Arithmetic
  | Slice
  | (Span & { type: 'logical'; operator: LogicalOperator; terms: readonly Syntax[] })
  | (Span & { type: 'not'; term: Syntax });

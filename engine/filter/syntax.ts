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

export type Syntax =
  | Literal
  | Comparison
  | Membership
  | Call
  | (Span & { type: 'logical'; operator: LogicalOperator; terms: readonly Syntax[] })
  | (Span & { type: 'not'; term: Syntax })
  | (Span & { type: 'arithmetic'; operator: ArithmeticOperator; left: Syntax; right: Syntax })
  | (Span & { type: 'slice'; subject: Syntax; ranges: readonly ByteRange[] });

// Turns a filter's text into closures. No code is ever generated or evaluated.
import { comparisonTest, membershipTest, type PatternCompiler } from './comparisons';
import { tokenize } from './lexer';
import { operandOf } from './operands';
import { parse } from './parser';
import { FilterError, type FilterProblem } from './problem';
import type { Predicate, Test } from './source';
import type { LogicalOperator, Syntax } from './syntax';
import { isNonZero } from './values';

/** Null for a blank filter, which selects everything. Throws `FilterError`. */
export async function compileFilter(text: string): Promise<Test | null> {
  const syntax = parse(text);
  if (syntax === null) return null;
  const hasPatterns = tokenize(text).some((token) => token.text === 'matches');
  return testOf(syntax, hasPatterns ? await loadPatternCompiler() : () => () => false);
}

export async function problemOf(text: string): Promise<FilterProblem | null> {
  try {
    await compileFilter(text);
    return null;
  } catch (error) {
    if (error instanceof FilterError) return error.problem;
    throw error;
  }
}

/** RE2 takes time in proportion to the text, whatever the pattern. JavaScript's own engine can take for ever. */
async function loadPatternCompiler(): Promise<PatternCompiler> {
  const { RE2JS } = await import('re2js');
  return (pattern) => {
    const expression = RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE);
    return (text) => expression.test(text);
  };
}

function testOf(syntax: Syntax, compilePattern: PatternCompiler): Test {
  switch (syntax.type) {
    case 'logical':
      return logicalTest(
        syntax.operator,
        syntax.terms.map((term) => testOf(term, compilePattern)),
      );
    case 'not':
      return negated(testOf(syntax.term, compilePattern));
    case 'comparison':
      return comparisonTest(syntax, compilePattern);
    case 'membership':
      return membershipTest(syntax);
    default:
      return bareTest(syntax);
  }
}

function negated(test: Test): Test {
  return {
    fields: test.fields,
    bind(source) {
      const holds = test.bind(source);
      return () => !holds();
    },
  };
}

/** A field or slice by itself asks whether it is there; `&` asks whether any bit is left. */
function bareTest(syntax: Syntax): Test {
  const operand = operandOf(syntax);
  const isMask = syntax.type === 'arithmetic' && syntax.operator === '&';
  if (!isMask && (syntax.type === 'arithmetic' || syntax.type === 'call')) {
    throw new FilterError('This gives a value, which has yet to be compared with something.', syntax);
  }
  return {
    fields: operand.fields,
    bind(source) {
      const read = operand.bind(source, 'presence');
      return isMask ? () => read().some(isNonZero) : () => read().length > 0;
    },
  };
}

function logicalTest(operator: LogicalOperator, terms: readonly Test[]): Test {
  return {
    fields: terms.flatMap(({ fields }) => fields),
    bind(source) {
      const cost = ({ fields }: Test): number => (fields.every((field) => source.isCheap(field)) ? 0 : 1);
      const cheapestFirst = terms.toSorted((first, second) => cost(first) - cost(second));
      const predicates = cheapestFirst.map((term) => term.bind(source));
      if (operator === '^^') return () => predicates.reduce((isOdd, holds) => isOdd !== holds(), false);
      return shortCircuit(predicates, operator === '||');
    },
  };
}

function shortCircuit(predicates: readonly Predicate[], decisive: boolean): Predicate {
  return () => {
    for (let index = 0; index < predicates.length; index++) if (predicates[index]() === decisive) return decisive;
    return !decisive;
  };
}

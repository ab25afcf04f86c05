import { KEYWORDS, type Token, tokenize, unquote } from './lexer';
import { FilterError, spanning } from './problem';
import {
  type ArithmeticOperator,
  type ByteRange,
  type Literal,
  type LogicalOperator,
  type Membership,
  type Quantifier,
  type Relation,
  RELATIONS,
  type Syntax,
} from './syntax';

/** Keeps the parser, the checker and the compiled closures far from the end of the stack. */
const MAX_DEPTH = 100;
/** Room for a set of 10 000 packet numbers, and still quick to check at every key press. */
const MAX_LENGTH = 100_000;

/** Loosest first. */
const LOGICAL_LEVELS: readonly LogicalOperator[] = ['||', '^^', '&&'];
const ARITHMETIC_LEVELS: readonly (readonly ArithmeticOperator[])[] = [['&'], ['+', '-'], ['*', '/', '%']];

const MISTYPED: ReadonlyMap<string, string> = new Map(Object.entries({ '=': '==', '|': '||', '^': '^^' }));
const UNCLOSED: ReadonlyMap<string, string> = new Map(Object.entries({ '"': '"', "'": "'", '[': ']' }));

/** Null for a filter that is blank. */
export function parse(text: string): Syntax | null {
  if (text.length > MAX_LENGTH) {
    throw new FilterError(`A filter may have ${MAX_LENGTH} characters.`, { start: MAX_LENGTH, end: text.length });
  }
  return text.trim() === '' ? null : new Parser(text).filter();
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  filter(): Syntax {
    const syntax = this.logical();
    if (this.next.type !== 'end') throw this.unexpected('an operator');
    return syntax;
  }

  private logical(level = 0): Syntax {
    if (level === LOGICAL_LEVELS.length) return this.negation();
    const operator = LOGICAL_LEVELS[level];
    const terms = [this.logical(level + 1)];
    while (this.accept(operator)) terms.push(this.logical(level + 1));
    return terms.length === 1 ? terms[0] : { type: 'logical', operator, terms, ...spanning(terms[0], this.previous) };
  }

  private negation(): Syntax {
    const first = this.next;
    if (!this.accept('!')) return this.relation();
    const term = this.nested(() => this.negation());
    return { type: 'not', term, ...spanning(first, this.previous) };
  }

  private relation(): Syntax {
    const quantifier = this.accept<Quantifier>('any', 'all');
    const left = this.arithmetic();
    if (this.accept('in')) return this.membership(left, quantifier);
    if (this.accept('!')) {
      this.expect('in');
      const term = this.membership(left, quantifier);
      return { type: 'not', term, ...spanning(term, term) };
    }
    const relation = this.accept<Relation>(...RELATIONS);
    if (relation === null) {
      if (quantifier !== null) throw this.unexpected('a comparison');
      return left;
    }
    const right = this.arithmetic();
    return { type: 'comparison', relation, quantifier, left, right, ...spanning(left, this.previous) };
  }

  private membership(subject: Syntax, quantifier: Quantifier | null): Membership {
    const members = [];
    this.expect('{');
    // Wireshark separated members by spaces before 3.6, and by commas since. Both are read.
    do {
      const low = this.operand();
      members.push({ low, high: this.accept('..') ? this.operand() : null });
    } while (this.accept(',') || ['word', 'string', 'character'].includes(this.next.type));
    this.expect('}');
    return { type: 'membership', quantifier, subject, members, ...spanning(subject, this.previous) };
  }

  private arithmetic(level = 0): Syntax {
    if (level === ARITHMETIC_LEVELS.length) return this.operand();
    const outerDepth = this.depth;
    let left = this.arithmetic(level + 1);
    for (let operator; (operator = this.accept(...ARITHMETIC_LEVELS[level]));) {
      this.descend();
      const right = this.arithmetic(level + 1);
      left = { type: 'arithmetic', operator, left, right, ...spanning(left, this.previous) };
    }
    this.depth = outerDepth;
    return left;
  }

  private operand(): Syntax {
    const subject = this.primary();
    if (this.next.type !== 'slice') return subject;
    const slice = this.take();
    return { type: 'slice', subject, ranges: parseRanges(slice), ...spanning(subject, slice) };
  }

  private primary(): Syntax {
    const first = this.next;
    if (this.accept('(')) return this.enclosed(')');
    if (this.accept('{')) return this.enclosed('}');
    if (this.accept('-')) {
      if (this.next.type !== 'word') throw this.unexpected('a number');
      return { type: 'word', text: `-${this.take().text}`, ...spanning(first, this.previous) };
    }
    if (first.type === 'string' || first.type === 'character') {
      return { ...first, type: first.type, text: unquote(this.take()) };
    }
    if (first.type !== 'word') throw this.unexpected('a field or a value');
    const name: Literal = { ...this.take(), type: 'word' };
    if (!this.accept('(')) return name;
    return { type: 'call', name, argument: this.enclosed(')'), ...spanning(first, this.previous) };
  }

  private enclosed(closing: string): Syntax {
    const content = this.nested(() => this.logical());
    this.expect(closing);
    return content;
  }

  private nested(parsePart: () => Syntax): Syntax {
    this.descend();
    const part = parsePart();
    this.depth--;
    return part;
  }

  private descend(): void {
    if (++this.depth > MAX_DEPTH) throw new FilterError(`A filter may nest ${MAX_DEPTH} levels deep.`, this.previous);
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private get previous(): Token {
    return this.tokens[this.position - 1];
  }

  private take(): Token {
    return this.tokens[this.position++];
  }

  private accept<Text extends string>(...symbols: Text[]): Text | null {
    const found = symbols.find((symbol) => this.next.type === 'symbol' && this.next.text === symbol);
    if (found === undefined) return null;
    this.position++;
    return found;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  private unexpected(wanted: string): FilterError {
    const token = this.next;
    if (token.type === 'end') return new FilterError(`The filter ends where ${wanted} should follow.`, this.previous);
    const written = this.text.slice(token.start, token.end);
    const closing = token.type === 'invalid' ? UNCLOSED.get(written[0]) : undefined;
    if (closing) return new FilterError(`The closing ${closing} is missing.`, token);
    const keyword = token.type === 'word' && KEYWORDS.has(written.toLowerCase()) ? written.toLowerCase() : null;
    return new FilterError(`Expected ${wanted}, not "${written}".`, token, MISTYPED.get(written) ?? keyword);
  }
}

const RANGE = /^(-?(?:0x[\da-f]+|\d+))?(?:([:-])(-?(?:0x[\da-f]+|\d+))?)?$/i;

function parseRanges(slice: Token): ByteRange[] {
  const signed = (digits: string): number => (digits.startsWith('-') ? -Number(digits.slice(1)) : Number(digits));
  const parts = slice.text.slice(1, -1).replace(/\s/g, '').split(',');
  return parts.map((part) => {
    const [, from, separator, to] = RANGE.exec(part) ?? [];
    const first = from ? signed(from) : 0;
    if (from && !separator) return { first, length: 1 };
    if (from && separator === ':' && !to) return { first };
    if (to && separator === ':' && signed(to) > 0) return { first, length: signed(to) };
    if (from && to && separator === '-' && (signed(to) >= first || signed(to) < 0)) return { first, last: signed(to) };
    throw new FilterError('A slice is written [offset], [offset:length] or [first-last].', slice);
  });
}

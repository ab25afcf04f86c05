import { printable } from '../../dissectors/tree/display';
import { FilterError, type Span } from './problem';

export type TokenType = 'word' | 'string' | 'character' | 'slice' | 'symbol' | 'invalid' | 'end';

export interface Token extends Span {
  readonly type: TokenType;
  /** As written. For a symbol, its usual spelling: `eq` gives `==`. */
  readonly text: string;
}

/** Other spellings of operators, and the operators that are words. */
export const KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    and: '&&',
    or: '||',
    xor: '^^',
    not: '!',
    eq: '==',
    any_eq: '==',
    all_eq: '===',
    ne: '!=',
    all_ne: '!=',
    any_ne: '!==',
    gt: '>',
    ge: '>=',
    lt: '<',
    le: '<=',
    bitwise_and: '&',
    in: 'in',
    contains: 'contains',
    matches: 'matches',
    any: 'any',
    all: 'all',
    '~': 'matches',
    '~=': '!==',
  }),
);

/** A word takes in what addresses, byte strings and channel ids need, but stops before the `..` of a range. */
const PATTERNS: readonly (readonly [TokenType, RegExp])[] = [
  ['string', /[rR]?"(?:[^"\\]|\\.)*"/sy],
  ['character', /'(?:[^'\\]|\\.)*'/sy],
  ['word', /[\w:](?:[\w:/#-]|\.(?!\.))*/y],
  ['slice', /\[[^\]]*\]/y],
  ['symbol', /===|!==|==|!=|~=|<=|>=|&&|\|\||\^\^|\.\.|[<>!&~(){},+*/%-]/y],
  // An unfinished string or slice runs to the end; anything else is one character.
  ['invalid', /["'[].*|./suy],
];

/** Never fails, as completion and colouring work on half-written filters. The last token is `end`. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  while (position < text.length) {
    if (/\s/.test(text[position])) {
      position++;
      continue;
    }
    const token = tokenAt(text, position);
    tokens.push(token);
    position = token.end;
  }
  tokens.push({ type: 'end', text: '', start: text.length, end: text.length });
  return tokens;
}

function tokenAt(text: string, start: number): Token {
  for (const [type, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const written = pattern.exec(text)?.[0];
    if (written === undefined) continue;
    const keyword = KEYWORDS.get(written);
    return { type: keyword ? 'symbol' : type, text: keyword ?? written, start, end: start + written.length };
  }
  throw new Error('The last pattern matches any character.');
}

const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const ESCAPE = /\\(?:x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(.))/gs;

/** The content of a string or character token. */
export function unquote(token: Token): string {
  if (/^r/i.test(token.text)) return token.text.slice(2, -1);
  const resolve = (escape: string, hex?: string, unicode?: string, octal?: string, letter = '', at = 0): string => {
    if (octal) return String.fromCharCode(parseInt(octal, 8));
    if (hex ?? unicode) return String.fromCharCode(parseInt(hex ?? unicode ?? '', 16));
    if (letter in ESCAPES) return ESCAPES[letter];
    if ('\\"\''.includes(letter)) return letter;
    const start = token.start + 1 + at;
    throw new FilterError(`${escape} is not an escape sequence.`, { start, end: start + escape.length }, `\\${escape}`);
  };
  return token.text.slice(1, -1).replace(ESCAPE, resolve);
}

/** The string token that `unquote` turns back into `text`. */
export function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&');
  return `"${printable(escaped)}"`;
}

import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { MIB } from '../../capture/limits';
import { ProfileError } from './profile-error';

export const LARGEST_PROFILE_BYTES = 4 * MIB;

const BYTE_ORDER_MARK = '\ufeff';
/** The parser recurses, and a profile is four levels deep. */
const DEEPEST_NESTING = 32;

const SYNTAX_PROBLEMS: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: 'This is not JSON. Names and text go in straight double quotes, and comments start with //.',
  InvalidNumberFormat: 'This is not a number.',
  PropertyNameExpected: 'Expected a name in double quotes.',
  ValueExpected: 'Expected a value.',
  ColonExpected: 'Expected a colon after the name.',
  CommaExpected: 'Expected a comma before this.',
  CloseBraceExpected: 'Expected a closing }.',
  CloseBracketExpected: 'Expected a closing ].',
  EndOfFileExpected: 'Expected nothing after the last }.',
  InvalidCommentToken: 'A comment cannot stand here.',
  UnexpectedEndOfComment: 'A /* comment is not closed.',
  UnexpectedEndOfString: 'A closing quote is missing.',
  UnexpectedEndOfNumber: 'A number is not complete.',
  InvalidUnicode: 'Expected four hex digits after \\u.',
  InvalidEscapeCharacter: 'A backslash in text must be doubled.',
  InvalidCharacter: 'Text in quotes cannot hold a tab or another control character.',
  '<unknown ParseErrorCode>': 'This is not JSON.',
};

/** A profile file's text: UTF-8, or UTF-16 as Notepad and PowerShell write it. */
export function decodeProfile(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, the zero beside the first character tells, since that character is ASCII.
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

export function withoutMark(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

/** JSON with comments and trailing commas; undefined if there are only comments. Throws `ProfileError`. */
export function syntaxTreeOf(text: string): Node | undefined {
  checkNesting(text);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length === 0) return tree;
  throw new ProfileError(text, errors[0].offset, SYNTAX_PROBLEMS[printParseErrorCode(errors[0].error)]);
}

/** Where the name, value or bracket at `offset` ends. */
export function tokenEndAt(text: string, offset: number): number {
  const scanner = createScanner(text);
  scanner.setPosition(offset);
  scanner.scan();
  return scanner.getPosition();
}

function checkNesting(text: string): void {
  const scanner = createScanner(text, true);
  const open: string[] = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const character = text[scanner.getTokenOffset()];
    if (character === '{') open.push('}');
    else if (character === '[') open.push(']');
    else if (character === open.at(-1)) open.pop();
    if (open.length > DEEPEST_NESTING) {
      throw new ProfileError(text, scanner.getTokenOffset(), 'Brackets are nested too deeply.');
    }
  }
}

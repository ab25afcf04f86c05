import { wrapped } from '../formatting';
import type { Grade } from './grade';

export interface Terminal {
  readonly colour: boolean;
  /** Columns to wrap at. */
  readonly width: number;
}

const STYLE_CODES = { bold: '1', faint: '2', error: '1;31', warning: '1;33', info: '1;34', good: '1;32', name: '36' };

export type Style = keyof typeof STYLE_CODES;

/** Control characters, line separators, and the marks that turn text around. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** Those of them that `JSON.stringify` leaves as they are. */
const UNSAFE_IN_JSON = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const NARROWEST_COLUMN = 20;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text from a capture or a file name, in a form that cannot command the terminal or forge a line. */
export function terminalSafe(text: string): string {
  return text.replace(UNSAFE, escaped);
}

export function terminalSafeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(UNSAFE_IN_JSON, escaped);
}

/** Makes the text safe too. */
export function styled({ colour }: Terminal, style: Style | null, text: string): string {
  const safe = terminalSafe(text);
  return colour && style && safe ? `\x1b[${STYLE_CODES[style]}m${safe}\x1b[0m` : safe;
}

export function styleOf(grade: Grade): Style {
  if (grade === 'unjudged') return 'warning';
  return grade === null || grade === 'info' ? 'good' : grade;
}

export function terminalLines(text: string, width: number): string[] {
  return wrapped(terminalSafe(text), Math.max(width, NARROWEST_COLUMN));
}

export interface Cell {
  readonly text: string;
  readonly style?: Style | null;
  readonly alignRight?: boolean;
}

/** Lines whose columns are as wide as their longest cell. */
export function table(terminal: Terminal, rows: readonly (readonly Cell[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, { text }] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, terminalSafe(text).length);
    }
  }
  const cellText = ({ text, style = null, alignRight }: Cell, column: number): string => {
    const padding = ' '.repeat(widths[column] - terminalSafe(text).length);
    return alignRight ? padding + styled(terminal, style, text) : styled(terminal, style, text) + padding;
  };
  return rows.map((row) => row.map(cellText).join('  ').trimEnd());
}

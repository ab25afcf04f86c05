import { type Style, styled, type Terminal, terminalLines } from './terminal-text';

const INDENT = '    ';
const LABEL_WIDTH = 13;

export function paragraph(terminal: Terminal, style: Style | null, text: string, indent = INDENT): string[] {
  return terminalLines(text, terminal.width - indent.length).map((line) => indent + styled(terminal, style, line));
}

export function labelled(terminal: Terminal, label: string, text: string): string[] {
  return terminalLines(text, terminal.width - INDENT.length - LABEL_WIDTH).map(
    (line, index) => INDENT + styled(terminal, 'faint', (index === 0 ? label : '').padEnd(LABEL_WIDTH)) + line,
  );
}

/** Nothing, if there are no lines. */
export function section(terminal: Terminal, title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', styled(terminal, 'bold', title), ...lines];
}

/** The first `most` of a list, and a line that tells how to get the others. */
export function capped<Item>(
  terminal: Terminal,
  items: readonly Item[],
  most: number,
  linesOf: (shown: readonly Item[]) => string[],
): string[] {
  const left = items.length - most;
  const lines = linesOf(items.slice(0, most));
  return left > 0 ? [...lines, styled(terminal, 'faint', `  --all shows the other ${left}.`)] : lines;
}

import type { DetailLine } from './types';

const INDENT = '    ';

/** A field tree as tshark's -V prints one: indented, with derived fields in brackets. */
export function detailLines(lines: readonly DetailLine[], depth = 0): string[] {
  return lines.flatMap(({ text, derived, children }) => [
    INDENT.repeat(depth) + (derived ? `[${text}]` : text),
    ...detailLines(children, depth + 1),
  ]);
}

export function detailText(lines: readonly DetailLine[]): string {
  return detailLines(lines).join('\n');
}

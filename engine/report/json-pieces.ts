import { terminalSafeJson } from './terminal-text';

/** Some 50 KiB of a report: few enough calls of `JSON.stringify`, and strings that die young. */
const ELEMENTS_A_PIECE = 32;

/**
 * `terminalSafeJson` of plain data, a few elements of its lists at a time. As one string, a site's report would take as
 * much memory as its analysis.
 */
export function* jsonPieces(value: unknown, indent = 0, depth = 0): Generator<string> {
  const isEmpty = typeof value !== 'object' || value === null || Object.keys(value).length === 0;
  if (isEmpty) return yield terminalSafeJson(value);
  if (Array.isArray(value)) {
    for (let first = 0; first < value.length; first += ELEMENTS_A_PIECE) {
      yield first === 0 ? '[' : ',';
      yield elementsText(value.slice(first, first + ELEMENTS_A_PIECE), indent, depth);
    }
    return yield `${marginOf(indent, depth)}]`;
  }
  let separator = '{';
  for (const [name, member] of Object.entries(value)) {
    yield `${separator}${marginOf(indent, depth + 1)}${terminalSafeJson(name)}:${indent > 0 ? ' ' : ''}`;
    yield* jsonPieces(member, indent, depth + 1);
    separator = ',';
  }
  yield `${marginOf(indent, depth)}}`;
}

function marginOf(indent: number, depth: number): string {
  return indent > 0 ? `\n${' '.repeat(indent * depth)}` : '';
}

/** Without their brackets. They are put into as many lists as they lie deep, so that they come out indented. */
function elementsText(elements: unknown[], indent: number, depth: number): string {
  let nested = elements;
  let opening = '['.length;
  let closing = marginOf(indent, 0).length + ']'.length;
  for (let level = 1; level <= depth; level++) {
    nested = [nested];
    opening += marginOf(indent, level).length + '['.length;
    closing += marginOf(indent, level).length + ']'.length;
  }
  return terminalSafeJson(nested, indent).slice(opening, -closing);
}

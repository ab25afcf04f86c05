import { terminalSafeJson } from './terminal-text';

/**
 * `terminalSafeJson` of plain data, one element of its lists at a time. As one string, a site's report would take as
 * much memory as its analysis.
 */
export function* jsonPieces(value: unknown, indent = 0, margin = indent > 0 ? '\n' : ''): Generator<string> {
  const inner = margin + ' '.repeat(indent);
  const members = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  if (members.length === 0) return yield terminalSafeJson(value);
  const isList = Array.isArray(value);
  let separator = isList ? '[' : '{';
  for (const [name, member] of members) {
    if (isList) {
      yield separator + inner + terminalSafeJson(member, indent).replaceAll('\n', inner);
    } else {
      yield `${separator}${inner}${terminalSafeJson(name)}:${indent > 0 ? ' ' : ''}`;
      yield* jsonPieces(member, indent, inner);
    }
    separator = ',';
  }
  yield margin + (isList ? ']' : '}');
}

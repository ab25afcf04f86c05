import { expect, it } from 'vitest';
import { jsonPieces } from './json-pieces';
import { terminalSafeJson } from './terminal-text';

it.each([0, 2])('gives the same text as one string does, with an indent of %i', (indent) => {
  const long = Array.from({ length: 65 }, (_, n) => ({ n, list: [n, { deep: [] }] }));
  const value = { long, within: { long }, a: null, b: [], c: {}, d: { e: [{ f: ['x\n\u202e', 1] }, 2], g: 'y' } };
  expect([...jsonPieces(value, indent)].join('')).toBe(terminalSafeJson(value, indent));
});

import { expect, test } from 'vitest';
import { commandFor } from './keys';
import { COMMANDS } from './table';

const press = (key, more = {}) =>
  commandFor({ key, code: '', ctrlKey: false, metaKey: false, shiftKey: false, altKey: false, ...more });

test('no key has two commands', () => {
  const keys = Object.values(COMMANDS).flatMap(({ keys }) => keys ?? []);
  expect(keys).toEqual([...new Set(keys)]);
});

test('Shift counts for letters, but Caps Lock and the layout do not', () => {
  expect(press('n')).toBe('next-finding');
  expect(press('N')).toBe('next-finding');
  expect(press('N', { shiftKey: true })).toBe('previous-finding');
  expect(press('т', { code: 'KeyN' })).toBe('next-finding');
  expect(press('/', { shiftKey: true })).toBe('focus-filter');
});

test('Ctrl and Cmd are one, and keys that are not ours pass', () => {
  expect(press('o', { ctrlKey: true })).toBe('open');
  expect(press('o', { metaKey: true })).toBe('open');
  expect(press('a', { ctrlKey: true })).toBeUndefined();
  expect(press('d', { altKey: true })).toBeUndefined();
});

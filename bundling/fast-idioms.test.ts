import { runInThisContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { withFastIdioms } from './fast-idioms';

const GIVEN = 'const base = { a: 1, b: 2 }, list = [1, 2, 3], nothing = undefined;';

function valueOf(expression, rewrite = (code) => code) {
  return runInThisContext(`(() => { let value; ${rewrite(`${GIVEN} value = ${expression};`)}; return value; })()`);
}

describe('withFastIdioms', () => {
  it.each([
    '{ ...base }',
    '{ ...base, b: 5, c: 6, }',
    '{ ...nothing, c: 1, ...base, ...{ ...base, a: 7 }, /* why */ list }',
    '{ ...(list.length > 9 && base), ["c" + 1]: { ...base, c: list.flatMap((n) => [n, n]) } }',
    'list.flatMap((n, at, all) => (n === 2 ? [] : n === 1 ? all.length + at : [[n], undefined]))',
    'list.flatMap((n) => [n, n]).flatMap((n) => ({ ...base, n }))',
    '(nothing ?? list).flatMap(String)',
    '[1, , 3].flatMap((n) => [n, , n])',
    '{ ...list.flatMap((n) => [n]) }',
  ])('rewrites %s, and it means the same', (expression) => {
    expect(withFastIdioms(`value = ${expression}`)).not.toMatch(/\{ \.\.\.|\.flatMap\(/);
    expect(valueOf(expression, withFastIdioms)).toStrictEqual(valueOf(expression));
    expect(Object.keys(valueOf(expression, withFastIdioms))).toEqual(Object.keys(valueOf(expression)));
  });

  it.each([
    'nothing?.list.slice().flatMap(String)',
    'list.flatMap(function () { return this.a; }, base)',
    '{ ...base, get c() { return this.a; } }',
  ])('leaves %s as it is', (expression) => {
    expect(withFastIdioms(`value = ${expression}`)).toContain(expression);
  });
});

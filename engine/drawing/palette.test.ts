import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PAPER } from './palette';

test("paper has the colours of the window's light theme", () => {
  const css = readFileSync(new URL('../../renderer/styles/theme.css', import.meta.url), 'utf8');
  const lightTheme = css.slice(0, css.indexOf('}'));
  const variables = [...lightTheme.matchAll(/--([\w-]+): (.+);/g)].map(([, name, value]) => [name, value]);
  expect(Object.fromEntries(variables)).toMatchObject(PAPER);
});

import { expect, it } from 'vitest';
import { BOMBS } from './bombs';
import { FLOODS } from './floods';
import { findsAmong } from './runner';

const SEEDS = { containers: 60, packets: 25, profile: 60, filter: 100, bombs: BOMBS.length, floods: FLOODS.length };

it('finds no throw, hang or runaway memory with the first seeds', async () => {
  const cases = Object.entries(SEEDS).flatMap(([target, count]) =>
    Array.from({ length: count }, (_, index) => ({ target, seed: index + 1 })),
  );
  const finds = [];
  for await (const find of findsAmong(cases)) finds.push(find);
  expect(finds).toEqual([]);
}, 300_000);

it('reports a case that throws', async () => {
  const { value } = await findsAmong([{ target: 'packets', seed: 1 }], ['no-such-capture']).next();
  expect(value).toMatchObject({ target: 'packets', seed: 1, problem: expect.stringContaining('ENOENT') });
});

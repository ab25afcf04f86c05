import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { KNOWN_PROTOCOLS } from './known-protocols';
import { Protocol } from './protocol';
import { ProtocolTable } from './reading/protocol-table';

const registry = readFileSync(new URL('registry.ts', import.meta.url), 'utf8');
const folders = Array.from(registry.matchAll(/^export .* from '\.\/(.+)\/protocol';$/gm), ([, folder]) => folder);
const nameOf = (folder: string) => folder.replace(/.*\//, '').replace(/-(.)/g, (_, letter) => letter.toUpperCase());

test('the list of trees follows the registry', async () => {
  const lines = [
    '// Written from ../registry.ts by `npx vitest run dissectors/registry -u`. Do not edit.',
    '// It is a module of its own so that the streaming pass loads no field table.',
    "import type { ProtocolTree } from '../tree/visit';",
    ...folders.map((folder) => `import { TREES as ${nameOf(folder)} } from '../${folder}/tree';`),
    '',
    'export const ALL_TREES: readonly ProtocolTree[] = [',
    ...folders.map((folder) => `  ...${nameOf(folder)},`),
    '];\n',
  ];
  await expect(lines.join('\n')).toMatchFileSnapshot('describe/all-trees.ts');
});

test('every folder is in the registry, and every named protocol has a definition', () => {
  const present = readdirSync(new URL('protocols', import.meta.url)).map((name) => `protocols/${name}`);
  expect(folders).toEqual(expect.arrayContaining(present));
  expect(KNOWN_PROTOCOLS.all.filter(({ id }) => id < Protocol.FirstFree)).toHaveLength(Protocol.FirstFree - 1);
});

test('two protocols cannot claim one number', () => {
  const [first, second] = ['One', 'Two'].map((label) => ({ label, header: { etherTypes: [7] } }));
  expect(() => new ProtocolTable([first, second])).toThrow('One and Two both claim the number 7.');
});

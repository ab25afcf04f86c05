// Writes the generated pages of the manual. With --check it only tells whether they are stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { filterFieldsPage } from '../engine/packets/fields-page';
import { rulesPage } from './pages/rules-page';
import { samplesPage } from './pages/samples-page';

const PAGES: Record<string, () => string> = {
  'docs/rules.md': rulesPage,
  'docs/filter-fields.md': filterFieldsPage,
  'samples/README.md': samplesPage,
};

for (const [path, page] of Object.entries(PAGES)) {
  const text = await format(page(), { ...(await resolveConfig(path)), filepath: path });
  if (!process.argv.includes('--check')) {
    writeFileSync(path, text);
  } else if (readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is stale: run "npm run docs".`);
    process.exitCode = 1;
  }
}

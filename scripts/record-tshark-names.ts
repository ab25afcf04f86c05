// Asks tshark what it calls the values of the fields that we share, so that filters can take those names.
// Run it after adding a field that Wireshark has. Only a digest of each name is kept, and none of Wireshark's text.
//   npx tsx scripts/record-tshark-names.ts
import { writeFileSync } from 'node:fs';
import { addTo } from '../correlator/grouping';
import { digestOfName } from '../engine/filter/name-digest';
import { valueNames, valuesInFilters } from './check-wire/tshark';

const fieldsByValues = new Map<string, string[]>();
for (const [field, named] of await valueNames()) {
  const values = [...valuesInFilters(named)].map(([name, value]) => `${digestOfName(name)}=${value}`);
  addTo(fieldsByValues, values.join(' '), field.name);
}
const tables = [...fieldsByValues].map(([values, fields]) => ({ fields: fields.join(' '), values }));
writeFileSync(
  new URL('../engine/filter/wireshark-names.json', import.meta.url),
  `${JSON.stringify(tables, null, 2)}\n`,
);

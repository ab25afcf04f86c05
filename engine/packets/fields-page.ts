import type { Field } from '../../dissectors/tree/field';
import { FILTER_FIELDS, namedValuesOf, typeWordsOf } from '../filter/catalog';
import { isIndexed } from '../packets/indexed-source';

/** Longer lists are left to the filter bar's completion. */
const LISTED_VALUES = 20;

const INTRODUCTION = `# Filter fields

Generated from the field declarations by \`npm run docs\`. [Display filters](filters.md) has the syntax.
A ● marks a field that the index holds, so that a filter on it needs no second reading of the capture.`;

function descriptionOf(field: Field): string {
  const values = namedValuesOf(field).map(([name, value]) => (name === value ? `\`${name}\`` : `${value} = ${name}`));
  const listed = values.length > 0 && values.length <= LISTED_VALUES ? `${values.join(', ')}.` : '';
  const label = `${field.label}${field.unit ? ` (${field.unit})` : ''}.`;
  return [label, field.help, listed].filter(Boolean).join(' ').replaceAll('|', '\\|');
}

function rowOf(field: Field): string {
  return `| \`${field.name}\`${isIndexed(field) ? ' ●' : ''} | ${typeWordsOf(field)} | ${descriptionOf(field)} |`;
}

/** The Markdown of docs/filter-fields.md. */
export function filterFieldsPage(): string {
  const sections = new Map<string, Field[]>();
  for (const field of FILTER_FIELDS) {
    const [root] = field.name.split('.');
    sections.set(root, [...(sections.get(root) ?? []), field]);
  }
  const tables = [...sections].map(([root, fields]) =>
    [`## ${root}`, '', '| Field | Type | Meaning |', '| --- | --- | --- |', ...fields.map(rowOf)].join('\n'),
  );
  return `${[INTRODUCTION, ...tables].join('\n\n')}\n`;
}

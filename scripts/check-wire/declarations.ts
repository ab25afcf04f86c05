// The bit masks and value names of our fields beside tshark's.
import type { Field } from '../../dissectors/tree/field';
import { constantOf } from '../../engine/filter/literals';
import { FilterError } from '../../engine/filter/problem';
import { MASKS_THAT_DIFFER, NAMES_OF_OTHER_VALUES, VALUES_THAT_TSHARK_LACKS } from './known-differences';
import type { Tally } from './tally';
import { type SharedField, valueNames, valuesInFilters } from './tshark';
import { TSHARK_WORDS } from './tshark-words';

/** The same bits may be declared in one byte or in a wider word. */
function withoutEmptyBytes(mask: number): number {
  return mask > 0 && mask % 0x100 === 0 ? withoutEmptyBytes(mask / 0x100) : mask;
}

function letterPairs(name: string): Set<string> {
  const plain = ` ${name
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, ' ')
    .trim()} `;
  return new Set(Array.from({ length: plain.length - 1 }, (_, at) => plain.slice(at, at + 2)));
}

/** Dice's coefficient: from 0, for names with nothing in common, to 1. */
function likeness(first: string, second: string): number {
  const [firstPairs, secondPairs] = [first, second].map(letterPairs);
  return (2 * [...firstPairs].filter((pair) => secondPairs.has(pair)).length) / (firstPairs.size + secondPairs.size);
}

/** Our words are our own, so a name agrees if tshark has none that is more like it at another value. */
function checkNames(tally: Tally, { field }: SharedField, theirs: ReadonlyMap<number, string>): void {
  for (const [key, name] of Object.entries(field.valueNames ?? {})) {
    const value = Number(key);
    if (VALUES_THAT_TSHARK_LACKS[field.name]?.(value)) continue;
    const words = TSHARK_WORDS[field.name]?.[name] ?? name;
    // tshark writes the abbreviations of TS 48.058 in capitals: "CHANnel ACTIVation".
    const score = (other: string): number =>
      Math.max(likeness(words, other), likeness(words, other.replace(/[a-z]/g, '')));
    const best = Math.max(...[...theirs.values()].map(score));
    const agrees = best > 0 && score(theirs.get(value) ?? '') === best;
    tally.check(
      'value names',
      `${field.name} ${value}`,
      agrees,
      `ours is "${name}", and tshark's "${theirs.get(value) ?? ''}"`,
    );
  }
}

function valueInFilter(field: Field, name: string): string {
  try {
    return String(constantOf({ type: 'string', text: name, start: 0, end: 0 }, field).value);
  } catch (error) {
    if (error instanceof FilterError) return 'refused';
    throw error;
  }
}

function checkNamesInFilters(tally: Tally, field: Field, theirs: ReadonlyMap<string, number>): void {
  for (const [name, value] of theirs) {
    const filter = `${field.name} == "${name}"`;
    if (filter in NAMES_OF_OTHER_VALUES) continue;
    const ours = valueInFilter(field, name);
    tally.check('names in filters', filter, ours === String(value), `ours is ${ours}, and tshark's ${value}`);
  }
}

export async function checkDeclarations(tally: Tally, fields: readonly SharedField[]): Promise<void> {
  const names = await valueNames();
  for (const shared of fields) {
    const theirs = names.get(shared.field);
    if (theirs && shared.field.type !== 'boolean') checkNames(tally, shared, new Map(theirs));
  }
  for (const [field, named] of names) checkNamesInFilters(tally, field, valuesInFilters(named));
  for (const { field, mask } of fields) {
    if (!field.mask || !mask || field.name in MASKS_THAT_DIFFER) continue;
    const agrees = withoutEmptyBytes(mask) === withoutEmptyBytes(field.mask);
    const difference = `ours is 0x${field.mask.toString(16)}, and tshark's 0x${mask.toString(16)}`;
    tally.check('masks', `the mask of ${field.name}`, agrees, difference);
  }
}

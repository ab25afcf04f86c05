// The bit masks and value names of our fields beside tshark's.
import { valueNamed } from '../../engine/filter/value-names';
import { MASKS_THAT_DIFFER, NAMES_OF_OTHER_VALUES, VALUES_THAT_TSHARK_LACKS } from './known-differences';
import type { Tally } from './tally';
import { type SharedField, valueNames } from './tshark';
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

/** A filter may refuse one of tshark's names, but must never take it for another value. Gives the values so reached. */
function checkNamesInFilters(tally: Tally, { field }: SharedField, theirs: ReadonlyMap<number, string>): number {
  let understood = 0;
  for (const [value, name] of theirs) {
    const ours = valueNamed(field, name);
    const filter = `${field.name} == "${name}"`;
    if (ours === undefined || filter in NAMES_OF_OTHER_VALUES) continue;
    understood += Number(ours === value);
    tally.check(
      'names in filters',
      filter,
      theirs.get(Number(ours)) === name,
      `ours is ${ours}, and tshark's ${value}`,
    );
  }
  return understood;
}

export async function checkDeclarations(tally: Tally, fields: readonly SharedField[]): Promise<void> {
  const named = fields.filter(({ field }) => field.valueNames && field.type !== 'boolean');
  const names = await valueNames(named.map(({ field }) => field.name));
  const inFilters = { named: 0, understood: 0 };
  for (const shared of named) {
    const theirs = names.get(shared.field.name);
    if (!theirs) continue;
    checkNames(tally, shared, theirs);
    inFilters.named += Object.keys(shared.field.valueNames ?? {}).filter((value) => theirs.has(Number(value))).length;
    inFilters.understood += checkNamesInFilters(tally, shared, theirs);
  }
  tally.remark(
    `Filters take tshark's name for ${inFilters.understood} of the ${inFilters.named} values that both name.`,
  );
  for (const { field, mask } of fields) {
    if (!field.mask || !mask || field.name in MASKS_THAT_DIFFER) continue;
    const agrees = withoutEmptyBytes(mask) === withoutEmptyBytes(field.mask);
    const difference = `ours is 0x${field.mask.toString(16)}, and tshark's 0x${mask.toString(16)}`;
    tally.check('masks', `the mask of ${field.name}`, agrees, difference);
  }
}

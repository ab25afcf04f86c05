import type { Node } from 'jsonc-parser';
import { nearest } from '../nearest';
import { ProfileError } from './profile-error';
import type { Schema, SchemaType } from './schema';

const TYPE_NAMES: Record<SchemaType, string> = {
  object: 'settings in { }',
  array: 'a list in [ ]',
  string: 'text in quotes',
  number: 'a number',
  integer: 'a whole number',
};

/** More names than this are no help in a message. */
const LISTED_NAMES = 8;
/** An unknown name that might be a misplaced key is not quoted. */
const LIKE_A_KEY = /([0-9a-f]{2}[: ]?){6}/i;
const LONGEST_QUOTE = 40;

/** Throws `ProfileError` at the first place where the tree of `text` breaks the schema. */
export function checkSchema(text: string, node: Node, schema: Schema, name = 'the profile'): void {
  const problem = problemWith(node, schema);
  if (problem) throw new ProfileError(text, node.offset, `Wrong value for ${name}. ${problem}`);
  if (schema.items) {
    for (const item of node.children ?? []) checkSchema(text, item, schema.items, name);
  }
  if (schema.properties) checkProperties(text, node, schema.properties, name);
}

function checkProperties(text: string, node: Node, properties: Record<string, Schema>, parent: string): void {
  const seen = new Set<string>();
  for (const { children = [], offset } of node.children ?? []) {
    const name: string = children[0].value;
    if (!Object.hasOwn(properties, name)) {
      throw new ProfileError(text, offset, unknownName(name, Object.keys(properties), parent));
    }
    if (seen.has(name)) throw new ProfileError(text, offset, `"${name}" is given twice.`);
    seen.add(name);
    checkSchema(text, children[1], properties[name], `"${name}"`);
  }
}

function unknownName(name: string, known: string[], parent: string): string {
  const quoted = LIKE_A_KEY.test(name) ? 'This name' : JSON.stringify(name.slice(0, LONGEST_QUOTE));
  const guess = nearest(name, known);
  const list = known.length <= LISTED_NAMES ? ` Expected one of ${known.join(', ')}.` : '';
  return `${quoted} is not known in ${parent}.${guess ? ` Did you mean "${guess}"?` : list}`;
}

function problemWith(node: Node, schema: Schema): string | null {
  if (schema.enum && !schema.enum.includes(node.value)) {
    const choices = schema.enum.map((choice) => JSON.stringify(choice));
    return `Expected ${choices.length > 1 ? 'one of ' : ''}${choices.join(', ')}.`;
  }
  const types = [schema.type ?? []].flat();
  if (types.length > 0 && !types.some((type) => hasType(node, type))) {
    return schema.patternErrorMessage ?? `Expected ${TYPE_NAMES[types[0]]}.`;
  }
  const { minimum = -Infinity, maximum = Infinity, minItems = 0, pattern } = schema;
  if (node.type === 'number' && (node.value < minimum || node.value > maximum)) {
    return `Expected ${minimum} to ${maximum}.`;
  }
  if (node.type === 'string' && pattern && !new RegExp(pattern).test(node.value)) {
    return schema.patternErrorMessage ?? `Expected text that matches ${pattern}.`;
  }
  return (node.children?.length ?? 0) < minItems ? 'The list is empty.' : null;
}

function hasType(node: Node, type: SchemaType): boolean {
  return type === 'integer' ? Number.isInteger(node.value) : node.type === type;
}

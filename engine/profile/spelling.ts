// People type a profile by hand, so its words count whatever their letter case and the spaces round them.
import type { JSONPath, Node } from 'jsonc-parser';
import type { Schema } from './schema';

function isSameWord(first: unknown, second: unknown): boolean {
  if (typeof first !== 'string' || typeof second !== 'string') return false;
  return first.trim().toLowerCase() === second.trim().toLowerCase();
}

/** A copy with the schema's spelling of each name and word that it knows. Places in the text stay. */
export function respelled(node: Node, schema: Schema | undefined): Node {
  if (!schema) return node;
  if (node.type === 'string') {
    const text: string = node.value;
    return { ...node, value: schema.enum?.find((word) => isSameWord(word, text)) ?? text.trim() };
  }
  const respell = (child: Node): Node =>
    node.type === 'array' ? respelled(child, schema.items) : respelledProperty(child, schema);
  return { ...node, children: node.children?.map(respell) };
}

function respelledProperty(property: Node, { properties = {} }: Schema): Node {
  const [key, value] = property.children!;
  const name = Object.keys(properties).find((known) => isSameWord(known, key.value));
  if (name === undefined) return property;
  return { ...property, children: [{ ...key, value: name }, respelled(value, properties[name])] };
}

/** The path with the names as the text has them, so that an edit adds no second spelling. */
export function pathAsWritten(node: Node | undefined, [step, ...rest]: JSONPath): JSONPath {
  if (step === undefined) return [];
  if (typeof step === 'number') return [step, ...pathAsWritten(node?.children?.[step], rest)];
  const property = node?.children?.find(({ children }) => isSameWord(children?.[0]?.value, step));
  return [property?.children?.[0].value ?? step, ...pathAsWritten(property?.children?.[1], rest)];
}

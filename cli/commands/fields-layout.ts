// tshark's -E.
import { InvalidArgumentError } from 'commander';
import type { FieldsLayout } from '../../engine/packets/fields-listing';

const YES_NO = { y: true, n: false };
const CHARACTERS = new Map([
  ['/t', '\t'],
  ['/s', ' '],
]);

function oneOf<Value>(choices: Record<string, Value>, name: string, text: string): Value {
  if (Object.hasOwn(choices, text)) return choices[text];
  throw new InvalidArgumentError(`${name} takes ${Object.keys(choices).join(' or ')}.`);
}

function character(name: string, text: string): string {
  const chosen = CHARACTERS.get(text) ?? text;
  if ([...chosen].length === 1) return chosen;
  throw new InvalidArgumentError(`${name} takes one character, /t for a tab or /s for a space.`);
}

export function parseLayout(option: string, before: Partial<FieldsLayout> = {}): Partial<FieldsLayout> {
  const [, name, text] = /^([^=]*)=?(.*)$/s.exec(option)!;
  switch (name) {
    case 'bom':
    case 'header':
      return { ...before, [name]: oneOf(YES_NO, name, text) };
    case 'separator':
    case 'aggregator':
      return { ...before, [name]: character(name, text) };
    case 'occurrence':
      return { ...before, occurrence: oneOf({ f: 'first', l: 'last', a: 'all' } as const, name, text) };
    case 'quote':
      return { ...before, quote: oneOf({ d: '"', s: "'", n: '' }, name, text) };
    default:
      throw new InvalidArgumentError(
        'It sets header, separator, occurrence, aggregator, quote or bom, as in header=y.',
      );
  }
}

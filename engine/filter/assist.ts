// Completion and hover help, on filters that may be half written.
import type { Analysis } from '../../correlator/model';
import { type RuleId, RULES } from '../../correlator/catalog/rules';
import type { Field } from '../../dissectors/tree/field';
import { DTX_FIELDS } from './capture-fields';
import { fieldNamed, FILTER_FIELDS, namedValuesOf, typeWordsOf } from './catalog';
import { quote, type Token, tokenize } from './lexer';
import { FUNCTIONS } from './operands';
import type { Span } from './problem';
import { RELATIONS } from './syntax';
import { familyOf } from './values';

export interface Completion {
  readonly text: string;
  readonly kind: 'protocol' | 'field' | 'value' | 'operator';
  readonly description: string;
}

export interface Help extends Span {
  /** Markdown. None of it comes from a capture. */
  readonly paragraphs: readonly string[];
}

/** More would not fit the help beside the filter bar. */
const LISTED_VALUES = 24;

const OPERATOR_HELP: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '==': 'Any occurrence of the field is equal.',
    '!=': 'The field is there, and no occurrence is equal.',
    '===': 'Every occurrence is equal.',
    '!==': 'Any occurrence differs.',
    '&': 'Bitwise and. By itself, true if any bit is left.',
    in: 'One of a set, as in `{1, 5..9}`.',
    contains: 'Holds this text or these bytes.',
    matches: 'Fits a regular expression, whatever the case.',
    '^^': 'One but not both.',
    ...FUNCTIONS,
  }),
);

const OPERATOR_WORDS = ['and', 'or', 'in', 'contains', 'matches', 'xor'];

function isValue({ type }: Token): boolean {
  return type !== 'symbol' && type !== 'slice';
}

/** The field whose value comes after these tokens, if one does. */
function fieldAwaitingValue(before: readonly Token[]): Field | null {
  const last = before.at(-1)?.text;
  let subject = RELATIONS.some((relation) => relation === last) ? before.length - 2 : -1;
  const opening = before.findLastIndex(({ text }) => text === '{' || text === '}');
  if (before[opening]?.text === '{' && before[opening - 1]?.text === 'in') {
    subject = opening - (before[opening - 2]?.text === '!' ? 3 : 2);
  }
  return fieldNamed(before[subject]?.text ?? '')?.field ?? null;
}

function valueCompletions(field: Field, analysis: Analysis, isQuoted: boolean): Completion[] {
  const value = (text: string, description = ''): Completion => ({ text, kind: 'value', description });
  if (field === DTX_FIELDS.channel) {
    return analysis.channels.map(({ id, label }) => value(isQuoted ? quote(id) : id, label));
  }
  return namedValuesOf(field).map(([name, number]) => {
    if (familyOf(field) === 'text') {
      return value(isQuoted ? quote(name) : name, field === DTX_FIELDS.rule ? RULES[name as RuleId].title : '');
    }
    return isQuoted ? value(quote(name), String(number)) : value(String(number), name);
  });
}

function completionsAfter(before: readonly Token[], analysis: Analysis, isQuoted: boolean): Completion[] {
  const subject = fieldAwaitingValue(before);
  if (subject !== null) return valueCompletions(subject, analysis, isQuoted);
  if (isQuoted) return [];
  const last = before.at(-1);
  if (last && (last.type !== 'symbol' || last.text === ')' || last.text === '}')) {
    return OPERATOR_WORDS.map((text) => ({ text, kind: 'operator', description: '' }));
  }
  return FILTER_FIELDS.map(({ name, type, label }) => ({
    text: name,
    kind: type === 'protocol' ? 'protocol' : 'field',
    description: label,
  }));
}

/** What may stand at the caret, and the text that it replaces. The editor narrows the list as the user types. */
export function completionsAt(
  text: string,
  offset: number,
  analysis: Analysis,
): { span: Span; completions: Completion[] } {
  const tokens = tokenize(text).slice(0, -1);
  const isWordlike = (token: Token): boolean => isValue(token) || /\w/.test(text[token.start]);
  const current = tokens.find((token) => token.start < offset && offset <= token.end && isWordlike(token));
  const span = {
    start: current?.start ?? offset,
    end: current?.type === 'invalid' ? offset : (current?.end ?? offset),
  };
  // A number is complete as it is; a list would only get in the way of Enter.
  if (current && /^\d/.test(current.text)) return { span, completions: [] };
  const before = tokens.filter(({ end }) => end <= span.start);
  return { span, completions: completionsAfter(before, analysis, current?.text.startsWith('"') ?? false) };
}

function fieldHelp(field: Field): string[] {
  const values = namedValuesOf(field).map(([name, value]) => (name === value ? `\`${name}\`` : `\`${value}\` ${name}`));
  const listed = values.slice(0, LISTED_VALUES).join(', ') + (values.length > LISTED_VALUES ? ', …' : '');
  const heading = `**${field.label}** · ${typeWordsOf(field)}${field.unit ? `, in ${field.unit}` : ''}`;
  return [heading, field.help ?? '', listed].filter((paragraph) => paragraph !== '');
}

export function helpAt(text: string, offset: number): Help | null {
  const tokens = tokenize(text);
  const index = tokens.findIndex(({ start, end }) => start <= offset && offset < end);
  if (index < 0) return null;
  const { start, end } = tokens[index];
  const subject = fieldAwaitingValue(tokens.slice(0, index));
  const paragraphs = tokenHelp(tokens[index], subject).filter((paragraph) => paragraph !== undefined);
  return paragraphs.length === 0 ? null : { start, end, paragraphs };
}

/** `subject` is the field that the token is a value of, if any. */
function tokenHelp(token: Token, subject: Field | null): (string | undefined)[] {
  const word = token.text.replace(/^"|"$/g, '');
  if (subject === DTX_FIELDS.rule && Object.hasOwn(RULES, word)) {
    const { title, condition } = RULES[word as RuleId];
    return [`**${title}**`, condition];
  }
  const field = fieldNamed(token.text)?.field;
  if (field && !(subject && field.type === 'protocol')) return fieldHelp(field);
  if (subject && isValue(token)) return [subject.valueNames?.[Number(word)]];
  return [OPERATOR_HELP.get(token.text)];
}

// Teaches Monaco the filter language. The engine, which has the field registry, gives the answers.
import type { editor, IRange, languages } from 'monaco-editor/editor';
import type { Completion } from '../../engine/filter/assist';
import { type Token, tokenize } from '../../engine/filter/lexer';
import type { Span } from '../../engine/filter/problem';
import { ask } from '../engine/client';
import type { Monaco } from '../monaco/load';

export const LANGUAGE = 'display-filter';

const STATELESS: languages.IState = { clone: () => STATELESS, equals: () => true };
/** Numbers, addresses and byte strings. */
const NUMERIC = /^(\d|[\da-f]*:)/i;

export function rangeOf({ start, end }: Span): IRange {
  return { startLineNumber: 1, startColumn: start + 1, endLineNumber: 1, endColumn: end + 1 };
}

function scopeOf({ type, text }: Token): string {
  if (type === 'symbol') return /[(){},]/.test(text) ? 'delimiter' : 'keyword';
  if (type === 'string' || type === 'character') return 'string';
  return type === 'slice' || NUMERIC.test(text) ? 'number' : '';
}

async function suggest(
  monaco: Monaco,
  text: string,
  offset: number,
  afterSpace: boolean,
): Promise<languages.CompletionList> {
  const { CompletionItemKind: Kind } = monaco.languages;
  const kinds: Record<Completion['kind'], languages.CompletionItemKind> = {
    protocol: Kind.Module,
    field: Kind.Field,
    value: Kind.EnumMember,
    operator: Kind.Operator,
  };
  const { span, completions } = await ask('filterCompletions', { text, offset });
  // A space opens the list only where a named value follows; anywhere else Enter should apply the filter.
  const offered = completions.filter(({ kind }) => !afterSpace || kind === 'value');
  const suggestions = offered.map((completion, rank) => ({
    label: { label: completion.text, description: completion.description },
    kind: kinds[completion.kind],
    insertText: completion.text,
    sortText: String(rank).padStart(5, '0'),
    range: { insert: rangeOf({ start: span.start, end: offset }), replace: rangeOf(span) },
  }));
  return { suggestions };
}

async function explain(model: editor.ITextModel, offset: number): Promise<languages.Hover | null> {
  const help = await ask('filterHelp', { text: model.getValue(), offset });
  return help && { range: rangeOf(help), contents: help.paragraphs.map((value) => ({ value })) };
}

export function registerLanguage(monaco: Monaco): void {
  const { languages } = monaco;
  if (languages.getLanguages().some(({ id }) => id === LANGUAGE)) return;
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
    wordPattern: /[\w.-]+/g,
    brackets: [
      ['(', ')'],
      ['{', '}'],
    ],
  });
  languages.setTokensProvider(LANGUAGE, {
    getInitialState: () => STATELESS,
    tokenize: (line) => ({
      endState: STATELESS,
      tokens: tokenize(line).map((token) => ({ startIndex: token.start, scopes: scopeOf(token) })),
    }),
  });
  languages.registerCompletionItemProvider(LANGUAGE, {
    triggerCharacters: [' ', '"', '{', '.'],
    provideCompletionItems: (model, { column }, { triggerCharacter }) =>
      suggest(monaco, model.getValue(), column - 1, triggerCharacter === ' ' || triggerCharacter === '{'),
  });
  languages.registerHoverProvider(LANGUAGE, { provideHover: (model, { column }) => explain(model, column - 1) });
}

import { type Content, element, type Markup } from '../../drawing/markup';
import { type Grade, gradeText } from '../../report/grade';

export function paragraph(...content: Content[]): Markup {
  return element('p', {}, content);
}

export function note(text: string): Markup {
  return element('p', { class: 'muted' }, text);
}

export function badge(grade: Grade): Markup {
  return element('span', { class: `badge ${grade ?? 'ok'}` }, gradeText(grade));
}

export function facts(entries: Record<string, Content>): Markup {
  const given = Object.entries(entries).filter(([, value]) => value);
  return element(
    'dl',
    {},
    given.map(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]),
  );
}

export function table(headings: readonly string[], rows: readonly Content[][]): Markup {
  const rowOf = (tag: string, cells: readonly Content[]): Markup =>
    element(
      'tr',
      {},
      cells.map((cell) => element(tag, {}, cell)),
    );
  const body = element(
    'tbody',
    {},
    rows.map((cells) => rowOf('td', cells)),
  );
  return element('table', { class: 'list' }, element('thead', {}, rowOf('th', headings)), body);
}

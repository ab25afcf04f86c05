/** An HTML or SVG element as plain data. The window mounts it; exports write it out. Text can never become markup. */
export interface Markup {
  readonly tag: string;
  readonly attributes: Attributes;
  readonly children: readonly (Markup | string)[];
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Content = Markup | string | null | false | readonly Content[];

const VOID_TAGS = new Set(['meta', 'br']);
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function element(tag: string, attributes: Attributes = {}, ...content: Content[]): Markup {
  return { tag, attributes, children: flattened(content) };
}

function flattened(content: Content): (Markup | string)[] {
  if (content === null || content === false) return [];
  return typeof content === 'string' || 'tag' in content ? [content] : content.flatMap(flattened);
}

/** What XML forbids or terminals obey, line separators, and the marks that turn the text after them around. */
const CONTROLS = /[\p{Cc}\uFFFE\uFFFF\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

/** Puts a space in the place of each. */
export function withoutControls(text: string): string {
  return text.replace(CONTROLS, ' ');
}

function escaped(text: string): string {
  return withoutControls(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function valueText(value: string | number): string {
  return typeof value === 'number' ? String(Math.round(value * 100) / 100) : escaped(value);
}

export function markupText(markup: Markup | string): string {
  if (typeof markup === 'string') return escaped(markup);
  const { tag, attributes, children } = markup;
  const pairs = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${valueText(value)}"`,
  );
  const start = `<${tag}${pairs.join('')}>`;
  return VOID_TAGS.has(tag) ? start : `${start}${children.map(markupText).join('')}</${tag}>`;
}

export function svg(width: number, height: number, attributes: Attributes, ...content: Content[]): Markup {
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  return element('svg', { ...frame, ...attributes }, content);
}

export function text(x: number, y: number, content: Content, attributes: Attributes): Markup {
  return element('text', { x, y, ...attributes }, content);
}

export function rect(x: number, y: number, width: number, height: number, attributes: Attributes): Markup {
  return element('rect', { x, y, width, height, ...attributes });
}

export function line(x1: number, y1: number, x2: number, y2: number, attributes: Attributes): Markup {
  return element('line', { x1, y1, x2, y2, ...attributes });
}

/** Gives shapes a tooltip. */
export function titled(title: string, ...content: Content[]): Markup {
  return element('g', {}, element('title', {}, title), content);
}

import { type ComponentChild, h } from 'preact';
import type { Markup } from '../../engine/drawing/markup';

/** Shows a drawing that the exports share. */
export function mounted(markup: Markup | string): ComponentChild {
  return typeof markup === 'string' ? markup : h(markup.tag, markup.attributes, markup.children.map(mounted));
}

import type { Monaco } from './load';

const THEME_NAME = 'dtxscope';

/** Monaco's colours, and the variables of the window's theme that give them. */
const COLOURS = {
  'editor.background': '--surface',
  'editor.foreground': '--text',
  'editor.lineHighlightBackground': '--hover',
  'editorLineNumber.foreground': '--text-faint',
  'editorError.foreground': '--error',
  'editorWarning.foreground': '--warning',
  'editorWidget.background': '--surface-raised',
  'editorWidget.border': '--border',
  'editorSuggestWidget.selectedBackground': '--selected',
  'editorSuggestWidget.selectedForeground': '--text',
  'editorSuggestWidget.selectedIconForeground': '--text',
  'editorSuggestWidget.highlightForeground': '--accent',
  'editorSuggestWidget.focusHighlightForeground': '--accent',
  'list.hoverBackground': '--hover',
};

const TOKENS = {
  keyword: '--accent',
  'string.key.json': '--text',
  'string.value.json': '--ok',
  'keyword.json': '--accent',
  string: '--ok',
  number: '--warning',
  comment: '--text-muted',
  delimiter: '--text-muted',
};

/** Makes Monaco's theme from the window's, now and whenever that changes. */
export function followWindowTheme(monaco: Monaco): void {
  const apply = (): void => {
    monaco.editor.defineTheme(THEME_NAME, {
      base: document.documentElement.dataset.theme === 'dark' ? 'vs-dark' : 'vs',
      inherit: true,
      colors: Object.fromEntries(Object.entries(COLOURS).map(([name, variable]) => [name, hexOf(variable)])),
      rules: Object.entries(TOKENS).map(([token, variable]) => ({ token, foreground: hexOf(variable) })),
    });
    monaco.editor.setTheme(THEME_NAME);
  };
  apply();
  new MutationObserver(apply).observe(document.documentElement, { attributeFilter: ['data-theme'] });
}

/** Monaco reads only #rrggbbaa, so the browser paints the variable's colour, however that is written. */
function hexOf(variable: string): string {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(${variable})`;
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  context.fillStyle = getComputedStyle(probe).color;
  probe.remove();
  context.fillRect(0, 0, 1, 1);
  const channels = [...context.getImageData(0, 0, 1, 1).data];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

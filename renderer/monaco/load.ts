// Monaco takes about a second to load, so nothing else imports it but for types.
import type * as MonacoApi from 'monaco-editor/editor';
import type { jsonDefaults } from 'monaco-editor/languages/features/json/register';

export type Monaco = typeof MonacoApi;

/** The editor with completion and hover help. Its theme follows the window's. */
export async function loadMonaco(): Promise<Monaco> {
  return (await import('./core')).monaco;
}

export async function loadMonacoWithJson(): Promise<{ monaco: Monaco; jsonDefaults: typeof jsonDefaults }> {
  const monaco = await loadMonaco();
  const json = await import('monaco-editor/languages/features/json/register');
  return { monaco, jsonDefaults: json.jsonDefaults };
}

/** The look that every editor in the window shares. */
export function editorOptions(): MonacoApi.editor.IStandaloneEditorConstructionOptions {
  return {
    fontFamily: getComputedStyle(document.documentElement).getPropertyValue('--font-mono'),
    fontSize: 13,
    automaticLayout: true,
    fixedOverflowWidgets: true,
    minimap: { enabled: false },
    scrollBeyondLastLine: false,
    wordBasedSuggestions: 'off',
    overviewRulerBorder: false,
    contextmenu: false,
  };
}

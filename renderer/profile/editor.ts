import { PROFILE_SCHEMA } from '../../engine/profile/schema';
import { editorOptions, loadMonacoWithJson } from '../monaco/load';

export interface ProfileEditor {
  /** Can be undone. */
  replaceText(text: string): void;
  goTo(line: number, column: number): void;
  dispose(): void;
}

interface Handlers {
  onChange(text: string): void;
  onSubmit(): void;
}

/** Loads Monaco, and resolves to a function that puts an editor for the profile's text into an element. */
export async function loadProfileEditor(): Promise<
  (element: HTMLElement, text: string, handlers: Handlers) => ProfileEditor
> {
  const { monaco, jsonDefaults } = await loadMonacoWithJson();
  jsonDefaults.setDiagnosticsOptions({
    validate: true,
    allowComments: true,
    comments: 'ignore',
    trailingCommas: 'ignore',
    schemaValidation: 'error',
    enableSchemaRequest: false,
    schemas: [{ uri: 'dtxscope:profile', fileMatch: ['*'], schema: PROFILE_SCHEMA }],
  });

  return (element, text, { onChange, onSubmit }) => {
    const editor = monaco.editor.create(element, {
      ...editorOptions(),
      value: text,
      language: 'json',
      ariaLabel: 'Profile',
      tabSize: 2,
      // Tab must reach the dialog's buttons.
      tabFocusMode: true,
      autoClosingQuotes: 'always',
      wordWrap: 'on',
      lineNumbersMinChars: 3,
      padding: { top: 8, bottom: 8 },
      quickSuggestions: { other: true, strings: true, comments: false },
    });
    editor.onDidChangeModelContent(() => onChange(editor.getValue()));
    editor.onKeyDown((event) => {
      if (!event.equals(monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter)) return;
      event.preventDefault();
      event.stopPropagation();
      onSubmit();
    });
    editor.focus();
    return {
      replaceText(replacement) {
        const range = editor.getModel()?.getFullModelRange();
        if (range) editor.executeEdits(null, [{ range, text: replacement }], [new monaco.Selection(1, 1, 1, 1)]);
        editor.pushUndoStop();
        editor.focus();
      },
      goTo(lineNumber, column) {
        editor.setPosition({ lineNumber, column });
        editor.revealLineInCenter(lineNumber);
        editor.focus();
      },
      dispose: () => editor.dispose(),
    };
  };
}

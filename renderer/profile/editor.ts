import type * as MonacoApi from 'monaco-editor/editor';
import type { ProfileError } from '../../engine/profile/profile-error';
import { tokenEndAt } from '../../engine/profile/profile-text';
import { PROFILE_SCHEMA } from '../../engine/profile/schema';
import { editorOptions, loadMonacoWithJson } from '../monaco/load';

export interface ProfileEditor {
  /** Can be undone. */
  replaceText(text: string): void;
  goTo(line: number, column: number): void;
  underline(error: ProfileError | null): void;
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
    // The schema serves completion and help. What is wrong, only the parser says.
    validate: false,
    allowComments: true,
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
      underline(error) {
        const model = editor.getModel();
        if (!model) return;
        const markerOf = ({ offset, problem }: ProfileError): MonacoApi.editor.IMarkerData => {
          const [start, end] = [offset, tokenEndAt(model.getValue(), offset)].map((at) => model.getPositionAt(at));
          return { ...monaco.Range.fromPositions(start, end), message: problem, severity: monaco.MarkerSeverity.Error };
        };
        monaco.editor.setModelMarkers(model, 'profile', error ? [markerOf(error)] : []);
      },
      dispose: () => editor.dispose(),
    };
  };
}

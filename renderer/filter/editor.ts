import type { editor } from 'monaco-editor/editor';
import type { FilterProblem } from '../../engine/filter/problem';
import { editorOptions, type Monaco } from '../monaco/load';
import { draft } from './draft';
import { LANGUAGE, rangeOf, registerLanguage } from './language';

export interface FilterKeys {
  onEnter(): void;
  onEscape(): void;
  onArrowDown(): void;
}

const ONE_LINE: editor.IStandaloneEditorConstructionOptions = {
  language: LANGUAGE,
  ariaLabel: 'Display filter',
  fontSize: 12.5,
  lineHeight: 22,
  lineNumbers: 'off',
  lineDecorationsWidth: 0,
  folding: false,
  glyphMargin: false,
  renderLineHighlight: 'none',
  overviewRulerLanes: 0,
  scrollBeyondLastColumn: 1,
  scrollbar: { vertical: 'hidden', horizontal: 'hidden', verticalScrollbarSize: 0, useShadows: false },
  bracketPairColorization: { enabled: false },
  autoClosingBrackets: 'never',
  tabFocusMode: true,
  acceptSuggestionOnEnter: 'smart',
  quickSuggestions: { other: 'on', strings: 'on' },
  suggest: { insertMode: 'replace', filterGraceful: false },
  suggestFontSize: 12,
  suggestLineHeight: 22,
  hover: { above: false },
};

/** Monaco on one line, editing `draft`. */
export class FilterEditor {
  private readonly editor: editor.IStandaloneCodeEditor;
  private readonly stopFollowing: () => void;

  constructor(
    private readonly monaco: Monaco,
    parent: HTMLElement,
    keys: FilterKeys,
  ) {
    registerLanguage(monaco);
    this.editor = monaco.editor.create(parent, { ...editorOptions(), ...ONE_LINE, value: draft.peek() });
    this.editor.onDidChangeModelContent(() => this.takeText());
    this.stopFollowing = draft.subscribe((text) => this.show(text));

    const { Enter, Escape, DownArrow } = monaco.KeyCode;
    this.bind('apply', Enter, '!suggestWidgetVisible || !suggestionMakesTextEdit', () => {
      this.editor.trigger(null, 'hideSuggestWidget', null);
      keys.onEnter();
    });
    this.bind('leave', Escape, '!suggestWidgetVisible', keys.onEscape);
    this.bind('history', DownArrow, '!suggestWidgetVisible', keys.onArrowDown);
  }

  /** With the caret at an offset, by default the end. */
  focus(offset = draft.peek().length): void {
    this.editor.setPosition({ lineNumber: 1, column: offset + 1 });
    this.editor.focus();
  }

  underline(problem: FilterProblem | null): void {
    const { editor, MarkerSeverity } = this.monaco;
    const markers = problem ? [{ ...rangeOf(problem), message: problem.message, severity: MarkerSeverity.Error }] : [];
    editor.setModelMarkers(this.editor.getModel()!, LANGUAGE, markers);
  }

  dispose(): void {
    this.stopFollowing();
    this.editor.dispose();
  }

  private bind(id: string, key: number, keybindingContext: string, run: () => void): void {
    this.editor.addAction({ id, label: id, keybindings: [key], keybindingContext, run });
  }

  private takeText(): void {
    const text = this.editor.getValue();
    const oneLine = text.replace(/\s*\n\s*/g, ' ');
    if (oneLine === text) draft.value = text;
    else this.show(oneLine);
  }

  /** As an edit, so that it can be undone. */
  private show(text: string): void {
    if (text === this.editor.getValue()) return;
    this.editor.pushUndoStop();
    this.editor.executeEdits(null, [{ range: this.editor.getModel()!.getFullModelRange(), text }]);
    this.editor.setPosition({ lineNumber: 1, column: text.length + 1 });
  }
}

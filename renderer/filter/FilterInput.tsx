import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FilterProblem } from '../../engine/filter/problem';
import { useCommand } from '../commands/handlers';
import { loadMonaco } from '../monaco/load';
import { notifyError } from '../state/notices';
import { draft } from './draft';
import type { FilterEditor, FilterKeys } from './editor';

const PLACEHOLDER = 'Filter packets, such as  dtx.kind == sid_update && rtp';

/** A plain field that does the job until it is first used, and for as long as Monaco then takes to load. */
export function FilterInput({ problem, keys }: { problem: FilterProblem | null; keys: FilterKeys }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const parent = useRef<HTMLDivElement>(null);
  const isLoading = useRef(false);
  const [editor, setEditor] = useState<FilterEditor | null>(null);
  useEffect(() => () => editor?.dispose(), [editor]);
  useEffect(() => editor?.underline(problem), [editor, problem]);
  useCommand('focus-filter', () => (editor ?? input.current)?.focus());

  const load = async (): Promise<void> => {
    if (isLoading.current) return;
    isLoading.current = true;
    const [monaco, { FilterEditor }] = await Promise.all([loadMonaco(), import('./editor')]);
    if (!parent.current || !input.current) return;
    const created = new FilterEditor(monaco, parent.current, keys);
    if (document.activeElement === input.current) created.focus(input.current.selectionEnd ?? undefined);
    setEditor(created);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') keys.onEnter();
    else if (event.key === 'Escape') keys.onEscape();
    else if (event.key === 'ArrowDown') keys.onArrowDown();
  };

  return (
    <div class="filter-input">
      <div ref={parent} class="filter-editor" />
      {editor === null && (
        <input
          ref={input}
          aria-label="Display filter"
          spellcheck={false}
          value={draft.value}
          onFocus={() => load().catch(notifyError)}
          onInput={(event) => (draft.value = event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      )}
      {draft.value === '' && <span class="placeholder truncate">{PLACEHOLDER}</span>}
    </div>
  );
}

import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../controls/Button';
import { IconButton } from '../controls/IconButton';
import { type Popup, PopupMenu } from '../controls/PopupMenu';
import { setting } from '../state/settings';
import { activeFilter } from '../state/view';
import { applyFilter } from './applied';

interface SavedFilter {
  readonly label: string;
  readonly filter: string;
}

const stored = setting<(Partial<SavedFilter> | null)[]>('filter-buttons', []);
const saved = computed(() =>
  stored.value.filter(
    (entry): entry is SavedFilter => typeof entry?.label === 'string' && typeof entry.filter === 'string',
  ),
);

/** A filter has one button, so saving it again renames that. */
function save(entry: SavedFilter): void {
  const index = saved.peek().findIndex(({ filter }) => filter === entry.filter);
  stored.value = index < 0 ? [...saved.peek(), entry] : saved.peek().with(index, entry);
}

function remove(entry: SavedFilter): void {
  stored.value = saved.peek().filter((other) => other !== entry);
}

/** The user's saved filters, and the button that adds the one in force. */
export function FilterButtons(): JSX.Element {
  const [naming, setNaming] = useState<SavedFilter | null>(null);
  const [popup, setPopup] = useState<Popup | null>(null);
  const active = activeFilter.value;
  const showMenu = (event: MouseEvent, entry: SavedFilter): void => {
    event.preventDefault();
    const items = [
      { label: 'Rename', run: () => setNaming(entry) },
      { label: 'Remove', run: () => remove(entry) },
    ];
    setPopup({ x: event.clientX, y: event.clientY, groups: [items] });
  };
  const canSave = active !== '' && !saved.value.some(({ filter }) => filter === active);
  return (
    <div class="filter-buttons" role="group" aria-label="Saved filters">
      {saved.value.map((entry) => (
        <Button
          key={entry.filter}
          title={entry.filter}
          aria-pressed={entry.filter === active}
          onClick={() => applyFilter(entry.filter === active ? '' : entry.filter)}
          onContextMenu={(event) => showMenu(event, entry)}
        >
          <span class="truncate">{entry.label}</span>
        </Button>
      ))}
      {naming && <LabelInput entry={naming} onDone={() => setNaming(null)} />}
      {canSave && !naming && (
        <IconButton icon="plus" label="Save as a Button" onClick={() => setNaming({ label: active, filter: active })} />
      )}
      {popup && <PopupMenu popup={popup} onClose={() => setPopup(null)} />}
    </div>
  );
}

function LabelInput({ entry, onDone }: { entry: SavedFilter; onDone(): void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    if (event.key === 'Enter') save({ ...entry, label: input.current?.value.trim() || entry.filter });
    onDone();
  };
  return (
    <input
      ref={input}
      class="text-input"
      aria-label="Name of the button"
      defaultValue={entry.label}
      onBlur={onDone}
      onKeyDown={onKeyDown}
    />
  );
}

import './lists.css';
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect } from 'preact/hooks';
import { rowAfterKey } from '../controls/row-keys';
import { useVirtualRows } from '../controls/use-virtual-rows';

interface Props {
  label: string;
  count: number;
  /** In CSS pixels. */
  rowHeight: number;
  /** -1 for none. */
  selected: number;
  /** Tells one selected item from another, where a growing list moves it. The list scrolls only for another item. */
  selectedKey?: string;
  /** When this changes, the rows are others or in another order, and the list goes back to its top. */
  arrangement?: string;
  onSelect(index: number): void;
  /** For a click and for Enter, where they do more than the arrow keys. */
  onActivate?(index: number): void;
  row(index: number): ComponentChildren;
}

/** A list of any length, of which one row can be selected. */
export function ListBox(props: Props): JSX.Element {
  const { label, count, rowHeight, selected, selectedKey, arrangement, onSelect, onActivate = onSelect, row } = props;
  const id = useId();
  const view = useVirtualRows(count, rowHeight);
  useLayoutEffect(() => view.reveal(0), [arrangement]);
  useLayoutEffect(() => {
    if (selected >= 0) view.reveal(selected);
  }, [selectedKey ?? selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const target = event.key === 'Enter' ? Math.max(0, selected) : rowAfterKey(event, selected, count, view.page);
    if (target === null) return;
    event.preventDefault();
    if (event.key === 'Enter') onActivate(target);
    else onSelect(target);
  };

  return (
    <div
      class="list"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={selected < 0 ? undefined : `${id}-${selected}`}
      {...{ ...view.scroller, onKeyDown }}
    >
      <div style={view.spacerStyle}>
        <div style={view.viewStyle}>
          {view.indices.map((index) => (
            <div
              key={index}
              id={`${id}-${index}`}
              class="list-row"
              role="option"
              aria-selected={index === selected}
              aria-posinset={index + 1}
              aria-setsize={count}
              style={{ top: `${(index - view.first) * rowHeight - view.shift}px`, height: `${rowHeight}px` }}
              onClick={() => onActivate(index)}
            >
              {row(index)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
